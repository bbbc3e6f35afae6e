/* The convex hull, against gift wrapping. */
#include "tests/classic/inputs.h"

enum { FARTHEST = (1 << 30) - 1 };

typedef struct {
    Word x, y;
} Point;

static Point point_at(const Word *coordinates, Word i) {
    return (Point){coordinates[2 * i], coordinates[2 * i + 1]};
}

/* Whether r is a better next corner after p than q is: to the right of it, or straight beyond. */
static bool is_wider(Point p, Point q, Point r) {
    Point a = {q.x - p.x, q.y - p.y}, b = {r.x - p.x, r.y - p.y};
    if (a.x * b.y != a.y * b.x)
        return a.x * b.y < a.y * b.x;
    return b.x * b.x + b.y * b.y > a.x * a.x + a.y * a.y;
}

static void expect_hull(Vm *vm, const Word *coordinates, Word count) {
    Word outline[MOST_WORDS];
    size_t length = 0;
    Point start = {INT64_MAX, 0};
    for (Word i = 0; i < count; i++) {
        Point p = point_at(coordinates, i);
        if (p.x < start.x || (p.x == start.x && p.y < start.y))
            start = p;
    }
    for (Point p = start; count && (!length || p.x != start.x || p.y != start.y);) {
        outline[length++] = p.x;
        outline[length++] = p.y;
        Point next = p;
        for (Word i = 0; i < count; i++)
            if (is_wider(p, next, point_at(coordinates, i)))
                next = point_at(coordinates, i);
        p = next;
    }
    expect_list(call_on(vm, "hull", coordinates, 2 * count), outline, length);
}

static Point shaped_point(Word i, Word count, int shape) {
    static const Word extremes[] = {-FARTHEST, 1 - FARTHEST, 0, FARTHEST - 1, FARTHEST};
    Word t = draw(2 * count) - count;
    switch (shape) {
    case 1: /* many equal points, and many on a line */
        return (Point){draw(5), draw(5)};
    case 2:
        return (Point){3, count % 2 ? t : 0};
    case 3: /* all are corners */
        return (Point){i, i * i};
    case 4: /* one point hides a part of the others */
        return i ? (Point){t, -t * t} : (Point){t, count * count / 4};
    case 5:
        return (Point){2 * t, -3 * t};
    case 6:
        return (Point){extremes[draw(5)], extremes[draw(5)]};
    default:
        return (Point){draw(2000) - 1000, draw(2000) - 1000};
    }
}

static void convex_hull(Trial t) {
    Word coordinates[MOST_WORDS];
    for (Word i = 0; i < t.count; i++) {
        Point p = shaped_point(i, t.count, t.shape);
        coordinates[2 * i] = p.x;
        coordinates[2 * i + 1] = p.y;
    }
    expect_hull(t.vm, coordinates, t.count);
}

START_TEST(agrees_with_its_oracle) {
    try_sizes(&(Oracle){"convex-hull", "", 129, convex_hull});
}

START_TEST(every_subset_of_a_grid_has_its_hull) {
    Vm *vm = vm_open("classic/convex-hull.pram", "n=9");
    for (int subset = 0; subset < 1 << 9; subset++) {
        Word coordinates[18], count = 0;
        for (int cell = 0; cell < 9; cell++) {
            coordinates[2 * count] = cell % 3;
            coordinates[2 * count + 1] = cell / 3;
            count += subset >> cell & 1;
        }
        expect_hull(vm, coordinates, count);
    }
    vm_close(vm);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, agrees_with_its_oracle);
    tcase_add_test(tests, every_subset_of_a_grid_has_its_hull);
}
