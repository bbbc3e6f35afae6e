/* Reads and writes, checked against the bounds and the memory model. */
#include "vm/engine/chance.h"
#include "vm/engine/collide.h"
#include "vm/engine/state.h"

/* Each lane's cell is origin[at]. */
typedef struct {
    Word *origin;
    Column at;
    size_t span;    /* `at` is below this */
    bool exclusive; /* no two lanes can have the same cell */
} Cells;

/* A sum of scaled indices: the affine ones are added up, the others listed. */
typedef struct {
    Word base, stride;
    AddressTerm terms[MAX_RANK + 1];
    Column columns[MAX_RANK + 1];
    int count;
    bool outside;
} Sum;

static inline void add_index(Run *run, Sum *sum, const Column *index, Word scale, Word extent) {
    size_t count = run->frame->count;
    if (index->shape == SHAPE_AFFINE) {
        sum->outside |= index->stride ? !column_within(run->shop, index, count, extent - 1)
                                      : (uint64_t)index->base >= (uint64_t)extent;
        sum->base = WRAPPING(sum->base, +, WRAPPING(index->base, *, scale));
        sum->stride = WRAPPING(sum->stride, +, WRAPPING(index->stride, *, scale));
    } else {
        Column *column = &sum->columns[sum->count];
        *column = column_dense(run->shop, index, count);
        sum->terms[sum->count++] = (AddressTerm){column->words, scale, (uint64_t)extent};
    }
}

/* Adds up the listed indices, a few in each pass. */
static Column add_up(Run *run, Sum *sum) {
    Workshop *shop = run->shop;
    Column at = column_new(shop, run->frame->count);
    Job job = {.out = at.words, .x = sum->base, .y = sum->stride, .terms = sum->terms};
    int first = sum->count > MOST_TERMS ? MOST_TERMS : sum->count;
    size_t bad = run_kernel(shop, shop->kernels->address[first - 1], &job, run->frame->count);
    if (first < sum->count) {
        sum->terms[first - 1] = (AddressTerm){at.words, 1, UINT64_MAX};
        job = (Job){.out = at.words, .terms = &sum->terms[first - 1]};
        bad +=
            run_kernel(shop, shop->kernels->address[sum->count - first], &job, run->frame->count);
    }
    sum->outside |= bad != 0;
    return at;
}

static bool find_cells(Run *run, const Instr *instr, const Storage *storage, Cells *cells) {
    Sum sum;
    sum.base = sum.stride = sum.count = 0;
    sum.outside = false;
    const Frame *home = storage->home;
    if (home && home->count > 1)
        add_index(run, &sum, map_to(run, home), (Word)storage->words, (Word)home->count);
    for (int i = 0; i < instr->array->rank; i++) {
        Column room;
        add_index(run, &sum, read_operand(run, &instr->operands[i], &room), storage->scale[i],
                  storage->extent[i]);
    }
    *cells = (Cells){storage->cells, affine(sum.base, sum.stride), storage->total,
                     home && home->generation == run->frame->generation};
    if (sum.count == 1 && sum.terms[0].scale == 1 && !sum.stride && !sum.outside) {
        /* One row, and the index is the cell. */
        cells->origin += sum.base;
        cells->at = column_share(&sum.columns[0]);
        cells->span = (size_t)sum.terms[0].limit;
        sum.outside =
            !column_within(run->shop, &cells->at, run->frame->count, (Word)cells->span - 1);
    } else if (sum.count) {
        cells->at = add_up(run, &sum);
    }
    for (int i = 0; i < sum.count; i++)
        column_drop(run->shop, &sum.columns[i]);
    if (sum.outside)
        column_drop(run->shop, &cells->at);
    return !sum.outside || fail_bounds(run, instr);
}

static bool cells_are_shared(Run *run, const Cells *cells) {
    return !cells->exclusive && cells_repeat(run->shop, &cells->at, run->frame->count, cells->span);
}

static bool report_clash(Run *run, const Instr *instr, FailureKind kind, const Variable *variable,
                         const Cells *cells, const Column *values) {
    size_t lanes[2] = {0, 0};
    bool by_value = kind == FAILURE_WRITE_CONFLICT && run->model == MODEL_COMMON;
    find_clash(&cells->at, by_value ? values : NULL, run->frame->count, lanes);
    return fail_conflict(run, instr, kind, variable, lanes, values);
}

/* Some lanes have read one cell. Returns whether the model allows that. */
static bool note_concurrent_read(Run *run) {
    if (run->model == MODEL_EREW)
        return false;
    if (run->machine->weakest < MODEL_CREW)
        run->machine->weakest = MODEL_CREW;
    run->checks_reads = false;
    return true;
}

bool check_operand_reads(Run *run, const Instr *instr) {
    /* The other operands of a check are only shown in its message. */
    int count = instr->op == OP_REQUIRE || instr->op == OP_ASSERT ? 1 : instr->operand_count;
    for (int i = 0; i < count && run->checks_reads && run->frame->generation; i++) {
        const Variable *variable = instr->operands[i].variable;
        if (!instr->operands[i].from_memory)
            continue;
        const Frame *home = run->open[variable->depth].frame;
        if (home->generation == run->frame->generation)
            continue;
        Cells cells = {.at = *map_to(run, home), .span = home->count};
        if (cells_are_shared(run, &cells) && !note_concurrent_read(run))
            return report_clash(run, instr, FAILURE_READ_CONFLICT, variable, &cells,
                                read_slot(run, &run->slots[variable->slot]));
    }
    return true;
}

bool run_read(Run *run, const Instr *instr) {
    Cells cells;
    if (!find_cells(run, instr, &run->machine->storage[instr->array->id], &cells))
        return false;
    size_t count = run->frame->count;
    Column value;
    if (count >= WIDE && cells.at.shape == SHAPE_AFFINE && cells.at.stride == 1 && run->call) {
        value = (Column){.shape = SHAPE_DENSE, .words = cells.origin + cells.at.base};
        run->borrowing = true;
    } else {
        value = load_words(run->shop, cells.origin, &cells.at, count);
    }
    bool allowed = !run->checks_reads || !cells_are_shared(run, &cells) ||
                   note_concurrent_read(run) ||
                   report_clash(run, instr, FAILURE_READ_CONFLICT, NULL, &cells, &value);
    column_drop(run->shop, &cells.at);
    if (!allowed)
        column_drop(run->shop, &value);
    return allowed && finish_step(run, instr, value);
}

/* For --weakest: what a write to shared cells needs. */
static void classify_write(Run *run, const Cells *cells, const Column *values) {
    Model *weakest = &run->machine->weakest;
    size_t lanes[2];
    if (*weakest == run->model || !cells_are_shared(run, cells))
        return;
    bool agree = run->model != MODEL_SUM && run->model != MODEL_COMMON &&
                 !find_clash(&cells->at, values, run->frame->count, lanes);
    *weakest = agree ? MODEL_COMMON : run->model;
}

static void write_arbitrary(Run *run, const Cells *cells, const Column *values) {
    size_t count = run->frame->count;
    Column tickets = column_new(run->shop, count);
    for (size_t lane = 0; lane < count; lane++)
        tickets.words[lane] =
            ticket(run->machine->options.seed, run->machine->calls, run->cost->time, lane);
    write_by_ticket(cells->origin, &cells->at, values, &tickets, count);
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
    if (run->machine->options.classify && run->call && model >= MODEL_COMMON)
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

bool run_write(Run *run, const Instr *instr) {
    const Storage *storage = &run->machine->storage[instr->array->id];
    if (run->borrowing)
        end_borrowing(run, storage);
    Cells cells;
    if (!find_cells(run, instr, storage, &cells))
        return false;
    Column room;
    const Column *values = read_operand(run, &instr->operands[instr->array->rank], &room);
    size_t count = run->frame->count;
    bool done = (count < WIDE ||
                 budget_allows_write(run->machine, storage, cells.origin, &cells.at, count) ||
                 fail_memory(run, instr)) &&
                (write_cells(run, &cells, values) ||
                 report_clash(run, instr, FAILURE_WRITE_CONFLICT, NULL, &cells, values));
    column_drop(run->shop, &cells.at);
    retire_operands(run, instr);
    return done && (!run->watched || tell_written(run, instr));
}

bool assign_outer(Run *run, const Instr *instr, Slot *slot, Column value) {
    if (slot->home->generation == run->frame->generation) {
        set_slot_within(run, slot, value);
        return true;
    }
    Word *words = open_slot(run, slot);
    Cells cells = {words, *map_to(run, slot->home), slot->home->count, false};
    bool done = write_cells(run, &cells, &value) ||
                report_clash(run, instr, FAILURE_WRITE_CONFLICT, instr->dest, &cells, &value);
    column_drop(run->shop, &value);
    return done;
}
