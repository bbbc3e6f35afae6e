/* Reads and writes, checked against the bounds and the memory model. */
#include "vm/engine/chance.h"
#include "vm/engine/collide.h"
#include "vm/engine/tiling.h"

/* Each lane's cell is origin[at]. */
typedef struct {
    Word *origin;
    Column at;
    size_t span;    /* `at` is below this */
    bool exclusive; /* no two lanes can have the same cell */
    /* In a tile, where other tiles may have the same cells: */
    bool outer;
    size_t offset, whole; /* the place of `origin` in the array or variable, and its size */
} Cells;

/* A sum of scaled indices: the affine ones are added up, and the others are its terms. */
typedef struct {
    Word base, stride;
    AddressTerm terms[MAX_RANK + 1];
    const Column *columns[MAX_RANK + 1];
    int count;
    bool outside;
    bool halves; /* the terms are, and the sum can be */
} Sum;

static inline __attribute__((always_inline)) void add_index(Run *run, Sum *sum, const Column *index,
                                                            Word scale, Word extent) {
    if (index->shape == SHAPE_AFFINE) {
        sum->outside |= index->stride
                            ? !column_within(run->shop, index, run->frame->count, extent - 1)
                            : (uint64_t)index->base >= (uint64_t)extent;
        sum->base = WRAPPING(sum->base, +, WRAPPING(index->base, *, scale));
        sum->stride = WRAPPING(sum->stride, +, WRAPPING(index->stride, *, scale));
    } else {
        sum->halves &= is_halves(index);
        sum->columns[sum->count] = index;
        sum->terms[sum->count++] = (AddressTerm){index->listed, scale, (uint64_t)extent};
    }
}

/* Adds up the terms, a few in each pass. They are listed as `at` is. */
static inline __attribute__((always_inline)) void add_up(Run *run, Sum *sum, const Column *at) {
    Workshop *shop = run->shop;
    const Kernel *address = kernels_for(shop, at)->address;
    Job job = {.out = at->listed, .x = sum->base, .y = sum->stride, .terms = sum->terms};
    int first = sum->count > MOST_TERMS ? MOST_TERMS : sum->count;
    size_t bad = run_kernel(shop, address[first - 1], &job, run->frame->count);
    if (first < sum->count) {
        sum->terms[first - 1] = (AddressTerm){at->listed, 1, UINT64_MAX};
        job = (Job){.out = at->listed, .terms = &sum->terms[first - 1]};
        bad += run_kernel(shop, address[sum->count - first], &job, run->frame->count);
    }
    sum->outside |= bad != 0;
}

static Column add_up_words(Run *run, Sum *sum) {
    Column dense[MAX_RANK + 1], at = column_new(run->shop, run->frame->count);
    for (int i = 0; i < sum->count; i++) {
        dense[i] = column_dense(run->shop, sum->columns[i], run->frame->count);
        sum->terms[i].index = dense[i].words;
    }
    add_up(run, sum, &at);
    for (int i = 0; i < sum->count; i++)
        column_drop(run->shop, &dense[i]);
    return at;
}

static inline __attribute__((always_inline)) bool find_cells(Run *run, const Step *step, int rank,
                                                             Cells *cells) {
    const Storage *storage = &run->storage[step->array];
    const size_t count = run->frame->count;
    Sum sum;
    sum.base = sum.stride = sum.count = 0;
    sum.outside = false;
    sum.halves = storage->total && fits_halves(storage->total, count);
    const Frame *home = storage->home;
    if (home && home->count > 1)
        add_index(run, &sum, map_to(run, home), (Word)storage->words, (Word)home->count);
    for (int i = 0; i < rank; i++)
        add_index(run, &sum, read_operand(run, step, i), storage->scale[i], storage->extent[i]);
    *cells = (Cells){.origin = storage->cells,
                     .at = affine(sum.base, sum.stride),
                     .span = storage->total,
                     .exclusive = home && home->generation == run->frame->generation,
                     .outer = is_outer(run, home),
                     .whole = storage->total};
    if (sum.count == 1 && sum.terms[0].scale == 1 && !sum.stride && !sum.outside) {
        /* One row, and the index is the cell. */
        cells->origin += sum.base;
        cells->offset = (size_t)sum.base;
        cells->at = column_listed(run->shop, sum.columns[0], count);
        cells->span = (size_t)sum.terms[0].limit;
        sum.outside = !column_within(run->shop, &cells->at, count, (Word)cells->span - 1);
    } else if (sum.count && sum.halves) {
        cells->at = column_for(run->shop, storage->total, count);
        add_up(run, &sum, &cells->at);
    } else if (sum.count) {
        cells->at = add_up_words(run, &sum);
    }
    if (sum.outside)
        column_drop(run->shop, &cells->at);
    return !sum.outside || fail_bounds(run, step->instr);
}

static bool cells_are_shared(Run *run, const Cells *cells) {
    return !cells->exclusive && cells_repeat(run->shop, &cells->at, run->frame->count, cells->span);
}

/* The words of a variable that lives in `home`, as cells that are yet to get an origin. */
static Cells variable_cells(Run *run, const Frame *home) {
    return (Cells){.at = *map_to(run, home),
                   .span = home->count,
                   .outer = is_outer(run, home),
                   .whole = home->count};
}

/* One stage of a step (ledger.h), in which the lanes read or write `values`. */
typedef struct {
    const Step *step;
    int stage;
    const Cells *cells;
    const Column *values;
} Use;

static bool fail_use(Run *run, const Use *use, const size_t lanes[2]) {
    const Instr *instr = use->step->instr;
    const Variable *variable = use->stage < MOST_OPERANDS  ? instr->operands[use->stage].variable
                               : use->stage == STAGE_WRITE ? instr->dest
                                                           : NULL;
    if (run->tiler)
        run->tiler->now.stage = use->stage;
    return fail_conflict(run, instr,
                         use->stage == STAGE_WRITE ? FAILURE_WRITE_CONFLICT : FAILURE_READ_CONFLICT,
                         variable, lanes, use->values);
}

static bool report_clash(Run *run, const Use *use) {
    size_t lanes[2] = {0, 0};
    bool by_value = use->stage == STAGE_WRITE && run->model == MODEL_COMMON;
    find_clash(&use->cells->at, by_value ? use->values : NULL, run->frame->count, lanes);
    return fail_use(run, use, lanes);
}

/* The earlier party of a clash may be in another tile, so it is filled in later. */
static bool mark_use(Run *run, const Use *use) {
    const Cells *cells = use->cells;
    Touches touches = {cells->offset, run->frame->count, &cells->at, use->values, NULL};
    size_t lane = mark_access(run, use->stage, cells->whole, touches);
    return lane == touches.count || fail_use(run, use, (size_t[]){lane, lane});
}

void note_need(Run *run, int stage, Model model) {
    if (model > run->machine->weakest)
        run->machine->weakest = model;
    if (run->tiler && model > run->tiler->entry->needs[stage])
        run->tiler->entry->needs[stage] = (uint8_t)model;
    run->checks_reads = false;
}

static bool check_read(Run *run, const Use *use) {
    if (use->cells->outer)
        return mark_use(run, use);
    if (!cells_are_shared(run, use->cells))
        return true;
    if (run->model == MODEL_EREW)
        return report_clash(run, use);
    note_need(run, use->stage, MODEL_CREW);
    return true;
}

bool check_operand_reads(Run *run, const Step *step) {
    for (int i = 0; i < step->operand_count && run->checks_reads && run->frame->generation; i++) {
        const Operand *operand = &step->instr->operands[i];
        if (!operand->from_memory)
            continue;
        const Frame *home = run->open[operand->variable->depth].frame;
        if (home->generation == run->frame->generation)
            continue;
        Cells cells = variable_cells(run, home);
        if (!check_read(run, &(Use){step, i, &cells, read_operand(run, step, i)}))
            return false;
    }
    return true;
}

bool check_passed_reads(Run *run, const Instr *call) {
    for (int i = 0; i < call->operand_count && run->checks_reads; i++) {
        Instr alone = *call;
        alone.operands += i;
        const Variable *variable = alone.operands->variable;
        if (variable &&
            !check_operand_reads(
                run, &(Step){.operand_count = 1, .operands = {variable->slot}, .instr = &alone}))
            return false;
    }
    return true;
}

bool run_read(Run *run, const Step *step) {
    Cells cells;
    if (!find_cells(run, step, step->operand_count, &cells))
        return false;
    size_t count = run->frame->count;
    Column value;
    /* What is outer to a tile does not change while it runs. */
    if (cells.at.shape == SHAPE_AFFINE && cells.at.stride == 1 &&
        (cells.outer ? count > 1 : count >= WIDE && run->call)) {
        value = (Column){.shape = SHAPE_DENSE, .words = cells.origin + cells.at.base};
        run->borrowing |= !cells.outer;
    } else {
        value = load_words(run->shop, cells.origin, &cells.at, count);
    }
    bool allowed = !run->checks_reads || check_read(run, &(Use){step, STAGE_READ, &cells, &value});
    column_drop(run->shop, &cells.at);
    if (!allowed)
        column_drop(run->shop, &value);
    return allowed && finish_step(run, step, value);
}

/* For --weakest: what a write to shared cells needs. */
static void classify_write(Run *run, const Cells *cells, const Column *values) {
    size_t lanes[2];
    if (run->machine->weakest == run->model || !cells_are_shared(run, cells))
        return;
    bool agree = run->model != MODEL_SUM && run->model != MODEL_COMMON &&
                 !find_clash(&cells->at, values, run->frame->count, lanes);
    note_need(run, STAGE_WRITE, agree ? MODEL_COMMON : run->model);
}

Column draw_tickets(Run *run) {
    const Tiler *tiler = run->tiler;
    const uint64_t seed = run->machine->options.seed, call = run->machine->calls;
    const uint64_t step = tiler ? tiler->entry->number : run->cost->time;
    const uint64_t first = tiler ? tiler->lanes_before : 0;
    const size_t count = run->frame->count;
    Column tickets = column_new(run->shop, count);
    for (size_t lane = 0; lane < count; lane++)
        tickets.words[lane] = ticket(seed, call, step, first + lane);
    return tickets;
}

static void write_arbitrary(Run *run, const Cells *cells, const Column *values) {
    Column tickets = draw_tickets(run);
    if (run->tiler)
        run->tiler->entry->consulted = true;
    write_by_ticket(cells->origin, &cells->at, values, &tickets, run->frame->count);
    column_drop(run->shop, &tickets);
}

/* Returns false, with nothing written, if the model forbids the write. */
static bool write_cells(Run *run, const Cells *cells, const Column *values) {
    static const Opcode combiners[] = {[MODEL_PRIORITY] = OP_MOV,
                                       [MODEL_SUM] = OP_ADD,
                                       [MODEL_MAX] = OP_MAX,
                                       [MODEL_MIN] = OP_MIN};
    size_t count = run->frame->count;
    Model model = run->model;
    if (run->machine->options.classify && run->call && !run->invariant && model >= MODEL_COMMON)
        classify_write(run, cells, values);
    if (model == MODEL_COMMON && !cells->exclusive)
        return write_common(run->shop, cells->origin, &cells->at, values, count);
    if (!cells_are_shared(run, cells))
        store_words(run->shop, cells->origin, &cells->at, values, count);
    else if (model < MODEL_COMMON)
        return false;
    else if (model == MODEL_ARBITRARY)
        write_arbitrary(run, cells, values);
    else
        write_combined(combiners[model], cells->origin, &cells->at, values, count);
    return true;
}

static bool tell_written(Run *run, const Instr *instr) {
    Machine *machine = run->machine;
    for (size_t i = 0; i < machine->observer_count; i++) {
        const Observer *observer = &machine->observers[i];
        if (observer->wrote && !observer->wrote(observer->context, machine, instr))
            return fail(run, instr, FAILURE_STOPPED, NO_LANE, "stopped");
    }
    return true;
}

/* Ends the chain. Returns whether its result went straight into the cells, which it can if they
 * are consecutive, and so cannot clash. */
static bool write_from_chain(Run *run, const Step *step, const Cells *cells) {
    Column values = run->slots[step->operands[step->operand_count - 1]].value;
    size_t count = run->frame->count;
    bool direct =
        values.shape == SHAPE_PENDING && !cells->outer && cells->at.shape == SHAPE_AFFINE &&
        cells->at.stride == 1 &&
        budget_allows_write(run->machine, &run->storage[step->array], cells->origin, &cells->at,
                            count) &&
        chain_aim(&run->machine->chain, run->shop, &values, cells->origin + cells->at.base, count);
    if (direct)
        retire_operands(run, step);
    finish_chain(run, step);
    return direct;
}

bool run_write(Run *run, const Step *step) {
    const Storage *storage = &run->storage[step->array];
    if (run->borrowing && !is_outer(run, storage->home))
        end_borrowing(run, storage);
    int rank = step->operand_count - 1;
    Cells cells;
    if (!find_cells(run, step, rank, &cells))
        return false;
    if (run->chain_start && write_from_chain(run, step, &cells))
        return true;
    Use use = {step, STAGE_WRITE, &cells, read_operand(run, step, rank)};
    size_t count = run->frame->count;
    bool done;
    if (cells.outer)
        done = mark_use(run, &use);
    else if (count < WIDE ||
             budget_allows_write(run->machine, storage, cells.origin, &cells.at, count))
        done = write_cells(run, &cells, use.values) || report_clash(run, &use);
    else
        done = fail_memory(run, step->instr);
    column_drop(run->shop, &cells.at);
    retire_operands(run, step);
    return done && (!run->watched || tell_written(run, step->instr));
}

bool assign_outer(Run *run, const Step *step, const Column *value) {
    Slot *slot = &run->slots[step->dest];
    if (slot->home->generation == run->frame->generation) {
        set_slot_within(run, slot, *value);
        return true;
    }
    /* A tile may have retired the variable, which must not give it another home. */
    bool outer = is_outer(run, slot->home);
    Word *words = outer ? NULL : open_slot(run, slot);
    Cells cells =
        variable_cells(run, outer ? run->tiler->outer_slots[step->dest].home : slot->home);
    cells.origin = words;
    Use use = {step, STAGE_WRITE, &cells, value};
    bool done =
        outer ? mark_use(run, &use) : write_cells(run, &cells, value) || report_clash(run, &use);
    if (!outer && is_halves(&cells.at))
        column_halve(run->shop, &slot->value, slot->home->count);
    column_drop(run->shop, value);
    return done;
}
