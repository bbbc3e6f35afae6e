/* What each command of the debugger says, and how the debugger takes bad input. */
#include <string.h>

#include "tests/debug/replies.h"

static const char counter[] = "param n = 2\n"
                              "const TWICE = 2 * n\n"
                              "shared count\n"
                              "proc bump(by)\n"
                              "  count += by\n"
                              "end\n";

static const char program[] = "model crew\n"                          /*  1 */
                              "param n = 4\n"                         /*  2 */
                              "shared a[n], t[2][n], size\n"          /*  3 */
                              "use \"counter.pram\" as one (n = 3)\n" /*  4 */
                              "use \"counter.pram\" as many[k < 2] (n = k)\n"
                              "proc total(row[], weight)\n"           /*  6 */
                              "  const HALF = n / 2\n"                /*  7 */
                              "  var sum\n"                           /*  8 */
                              "  repeat k < HALF\n"                   /*  9 */
                              "    sum += weight * row[k]\n"          /* 10 */
                              "  end\n"                               /* 11 */
                              "  return sum\n"                        /* 12 */
                              "end\n"                                 /* 13 */
                              "op load(xs[n])\n"                      /* 14 */
                              "  par i < len(xs) upto n\n"            /* 15 */
                              "    a[i] = xs[i]\n"                    /* 16 */
                              "    t[i % 2][i / 2] = xs[i]\n"         /* 17 */
                              "  end\n"                               /* 18 */
                              "  one.bump(5)\n"                       /* 19 */
                              "end\n"                                 /* 20 */
                              "op sums(w)\n"                          /* 21 */
                              "  par r < 2\n"                         /* 22 */
                              "    var s = total(t[r], w)\n"          /* 23 */
                              "    a[r] = s + total(a[2 : 4], 1)\n"   /* 24 */
                              "  end\n"                               /* 25 */
                              "  many[w % 2].bump(w)\n"               /* 26 */
                              "  return a[0]\n"                       /* 27 */
                              "end\n"                                 /* 28 */
                              "op clash(k)\n"                         /* 29 */
                              "  require k >= 0, \"k is {k}\"\n"      /* 30 */
                              "  par i < k\n"                         /* 31 */
                              "    size = i + 7\n"                    /* 32 */
                              "  end\n"                               /* 33 */
                              "end\n"                                 /* 34 */
                              "op wide(k)\n"                          /* 35 */
                              "  par i < k\n"                         /* 36 */
                              "    var x = i / 100\n"                 /* 37 */
                              "    x += 1\n"                          /* 38 */
                              "  end\n"                               /* 39 */
                              "end\n"                                 /* 40 */
                              "invariant small\n"                     /* 41 */
                              "  var first = a[0]\n"                  /* 42 */
                              "  assert first < 100\n"                /* 43 */
                              "end\n"                                 /* 44 */
                              "view cells\n"                          /* 45 */
                              "  emit \"a\", 0, n, \"size {size}\"\n" /* 46 */
                              "end\n"                                 /* 47 */
                              "scenario example\n"                    /* 48 */
                              "  load([97, 98, 3, 4])\n"              /* 49 */
                              "  assert sums(3) == 307\n"             /* 50 */
                              "end\n"                                 /* 51 */
                              "scenario wrong\n"                      /* 52 */
                              "  assert sums(3) == 1\n"               /* 53 */
                              "end\n";

#define IN_TOTAL "break 10\ncontinue\n"
#define LOADED "finish\n"

/* The reply to the last command is `reply`, or holds it if that does not end a line. */
static const struct {
    const char *options, *commands, *reply;
    int status;
} cases[] = {
    // clang-format off
    /* Moving. */
    {"", "step\n", "load(xs=[97, 98, 3, 4]) at p.pram:15\n[call 1, step 1, 1 processor]\n"
                   ">  15 |   par i < len(xs) upto n\n", 0},
    {"", "s\n\n\n", "[call 1, step 4, 4 processors]\n>  17 |     t[i % 2][i / 2] = xs[i]\n", 0},
    {"", "si 3\n", "[call 1, step 3, 4 processors]\n>  16 |     a[i] = xs[i]\n        write a[i], t", 0},
    {"", "b 23\nc\nnext\n", ">  24 |", 0},
    {"", "b 23\nc\nstep\n", "total(row={[97, 3, 0, 0], ...}, weight=3) at p.pram:9", 0},
    {"", IN_TOTAL "delete\nfinish\n", "sums(w=3) at p.pram:24", 0},
    {"", IN_TOTAL "delete\nup\nfinish\n", "After call 2: sums 3 => 307 (time ", 0},
    {"", "continue\nstart\n", "[call 1, step 1, ", 0},
    {"", IN_TOTAL "continue 3\nprint k\n", "k = 1\n", 0},
    {"", IN_TOTAL "continue\nrun\nprint k\n", "k = 0\n", 0},
    {"", "b load\ngoto 2 2\n", "[call 2, step 2, 2 processors]", 0},
    {"", "goto 9\n", "The run has ended", 0},
    {"", "back\n", "The run begins here.\nBefore the first call.\n", 0},
    /* Breakpoints. */
    {"", "break 7\n", "Breakpoint 1 at p.pram:9.\n", 0},
    {"", "break sums\nc\n", "Breakpoint 1 at sums\nsums(w=3) at p.pram:22", 0},
    {"", "break bump\nc\nc\n", "many[1].bump(by=3) at counter.pram:5", 0},
    {"", "break one.bump\nc\nc\n", "The run has ended", 0},
    {"", "break counter:5\nc\n", "one.bump(by=5) at counter.pram:5", 0},
    {"", "break total\nc\nc\nc\n", "The run has ended", 0},
    {"", "break 17 if xs[i] < 10\nc\n", "p.pram:17: xs[i] < 10 holds first for i=2", 0},
    {"", "break 17 if xs[i + 1] == 0\nc\n", "The run has ended", 0},
    {"", "break 17 if typo\nc\n", "condition of breakpoint 1: there is no 'typo'", 2},
    {"", "break  17  if  i > 2\ninfo b\n", "at p.pram:17 if i > 2;", 0},
    {"", IN_TOTAL "d\nbreak if k\nc\n", "p.pram:10: k holds first for r=0", 0},
    {"", "tbreak 10\nc\nc\n", "The run has ended", 0},
    {"", "b 10\nb 27\ndisable 1\nc\ninfo b\n", "Breakpoint 1 at p.pram:10; stopped 0 times; disabled\n"
                                               "Breakpoint 2 at p.pram:27; stopped 1 time\n", 0},
    {"", "b 10\nb 27\ndisable\nenable 2\nc\n", "Breakpoint 2", 0},
    {"", "b 10\nb 16\nb 27\nd 1 2\nc\n", "Breakpoint 3", 0},
    {"", "watch a[1]\nc\n", "Watchpoint 1: a[1] was 0 and is now 98\n  processor i=1 wrote 98\nload", 0},
    {"", "watch a[2 : 4]\nc\nc\n", "The run has ended", 0},
    {"", "watch one.count\nc\nbacki\np count\n", "count = 0\n", 0},
    {"", "c\nwatch a[0]\nrc\n", "a[0] was 97 and is now 307\n  processor r=0 wrote 307", 0},
    {"-e 'load [0, 0]'", "watch a\nc\n", "The run has ended", 0},
    {"--model sum -e 'clash 6'", "watch size\nc\n", "wrote 10\n  and so did 2 more", 0},
    /* Printing. */
    {"", IN_TOTAL "print row[k]\n", "row[k], on 2 processors:\n  r=0: 97\n  r=1: 98\n", 0},
    {"", IN_TOTAL "print row[0 : HALF]\n", "row[0 : HALF], on 2 processors:\n  r=0: [97, 3]\n  r=1: [98, 4]\n", 0},
    {"", IN_TOTAL "c 2\nprint row\n", "row = [3, 4]\n", 0},
    {"", IN_TOTAL "print weight * n + len(a)\n", "weight * n + len(a) = 16\n", 0},
    {"", IN_TOTAL "up\nprint r where t[r][0] == 'b'\n", "r, on 1 processor:\n  r=1: 1\n", 0},
    {"", IN_TOTAL "print r\n", "there is no 'r' here", 2},
    {"", "s 2\nprint xs[i - 1]\n", "  i=0: <index -1 is out of bounds; the length is 4>\n  i=1: 97", 0},
    {"", "s 2\nprint i > 0 and xs[i - 1] > 97\n", "  i=0: 0\n  i=1: 0\n  i=2: 1\n  i=3: 0", 0},
    {"", "s 2\nprint i where 0\n", "The condition holds for no active processor.\n", 0},
    {"", LOADED "print t\n", "t =\n  [0] = [97, 3, 0, 0]\n  [1] = [98, 4, 0, 0]\n", 0},
    {"", LOADED "print/c a\n", "a = \"ab\\{3}\\{4}\"\n", 0},
    {"", LOADED "p/x -a[3]\n", "-a[3] = 0xfffffffffffffffc\n", 0},
    {"", LOADED "set limit 2\nprint a\n", "a = [97, 98, ... 2 more]\n", 0},
    {"", LOADED "print one.count + one.TWICE + many[1].n\n", " = 12", 0},
    {"", "print max(1, root(17, 2), 3) ^ 2 if not size else -7 / 2\n", " = 25", 0},
    {"-e 'wide 250'", "b 38\nc\nprint x\n", "x, on 250 processors:\n  i=0 to i=99 (100 processors): 0\n"
        "  i=100 to i=199 (100 processors): 1\n  i=200 to i=249 (50 processors): 2\n", 0},
    {"-e 'wide 250'", "s 2\nprint i\n", "i=63: 63\n  ... 186 more; of all, the least is 0 and the largest 249", 0},
    {"", "display a[0]\ndisplay sum\n" LOADED, "processors 4)\n1: a[0] = 97", 0},
    {"", "display n\ndisplay size\nundisplay 1\ninfo display\n", "2: size\n", 0},
    /* Looking. */
    {"", IN_TOTAL "bt\n", "#0  total(row={[97, 3, 0, 0], ...}, weight=3) at p.pram:10\n"
                          "#1  sums(w=3) at p.pram:23\nin call 2, from p.pram:50\n", 0},
    {"", IN_TOTAL "c\ninfo locals\n", "HALF = 2\nsum = {291, 294}\nk = 1\n", 0},
    {"", IN_TOTAL "frame 1\ninfo args\n", "w = 3\n", 0},
    {"", IN_TOTAL "info processors\n", "2 active, of 2 reserved:\n  r=0\n  r=1\n", 0},
    {"", "si 3\ninfo step\n", "  i=3 writes 4 to a[3], which holds 0", 0},
    {"", LOADED "info shared\n", "n = 4\na = [97, 98, 3, 4]\nt = [[97, 3, 0, 0], [98, 4, 0, 0]]\n"
                                 "size = 0\none is a module\nmany is a family of 2\n", 0},
    {"", IN_TOTAL "list\n", "    9 |   repeat k < HALF\n>  10 |     sum +=", 0},
    {"", "list sums\n\n", "   28 | end\n   29 | op clash(k)", 0},
    {"", "list counter.pram:1\nlist\n", "The file ends here.\n", 0},
    {"", "view\n", "view cells\n  a: [0 : 4] size 0\n", 0},
    {"", "help\n", "  watch CELLS", 0},
    {"", "help bt\n", "backtrace: show the calls that led here\nAlso written: bt where\n", 0},
    {"", "\tprint\t'#'  # a comment\n", "'#' = 35\n", 0},
    /* Calling. */
    {"", LOADED "call sums 1\n", "After call 2: sums 1 => 107 (time ", 0},
    {"", "call load \"xy\"\nprint/c a[0 : 2]\n", "a[0 : 2] = \"xy\"\n", 0},
    {"", "b total\ncall sums(2)\n", "weight=2) at p.pram:9", 0},
    {"", "s 3\ncall sums 1\n", "Call 1 is undone first; it will be made again after yours.\n"
                               "After call 1: sums 1 => 0 ", 0},
    {"", "call clash -1\nc\nc\ninfo calls\n", "    1  load [97", 4},
    {"", "call sums 1 => 5\n", "mismatch: the answer is 0, but 5 was expected", 1},
    /* Failures. */
    {"-e 'clash 3'", "c\n", "p.pram:32:5: conflict: two processors write to size", 3},
    {"-e 'clash 3'", "c\ninfo step\n", "  i=2 writes 9 to size, which holds 0", 3},
    {"-e 'clash 3'", "c\nstep\n", "The run cannot go on from here", 3},
    {"-e 'clash 3'", "c\nback 2\n", ">  31 |", 3},
    {"-e 'clash 3'", "c\ncall sums 1\n", "After call 1: sums 1 => 0", 3},
    {"-e 'load [1, 2, 3, 4, 5]'", "c\nback\n", "Before the first call.\n", 4},
    {"--invariants", "c\nprint first\n", "first = 307\n", 4},
    {"--invariants", "c\nback\n", ">  27 |", 4},
    {"--max-steps 3 -e 'sums 1'", "c\nbt\n", "#0  total(", 5},
    {"--scenario wrong", "c\n", "p.pram:53:3: mismatch: assertion failed: 0 == 1 is false", 1},
    {"-e 'sums 1 => 2' -e 'wide 1'", "c\nc\n", "The run has ended", 1},
    {"-e 'sums 1' -e 'summs 1'", "c\n", "<-e>:2:1: error: there is no op 'summs'", 2},
    // clang-format on
};

static void write_program(void) {
    write_file("p.pram", program);
    write_file("counter.pram", counter);
}

START_TEST(a_command_gets_its_reply) {
    write_program();
    Replies replies =
        debug_session(format_text("p.pram %s", cases[_i].options), cases[_i].commands);
    const char *reply = replies.text[replies.count - 1], *wanted = cases[_i].reply;
    bool whole = wanted[strlen(wanted) - 1] == '\n';
    EXPECT(whole ? strcmp(reply, wanted) == 0 : contains(reply, wanted), "%sgives:\n%s\nnot:\n%s",
           cases[_i].commands, reply, wanted);
    ck_assert_int_eq(replies.status, cases[_i].status);
}

static const struct {
    const char *command, *message;
} refusals[] = {
    {"stpe", "did you mean 'step'?"},
    {"re", "'re' is ambiguous: reverse-next, reverse-continue"},
    {"sums 3", "'sums' is an op; write: call sums"},
    {"step 0", "expected a number from 1 up, not '0'"},
    {"step 99999999999999999999", "expected a number"},
    {"step 1 2", "unexpected '2'"},
    {"run now", "'run' takes no argument"},
    {"goto", "expected a number"},
    {"break", "expected a line"},
    {"break 0", "p.pram has no line 0"},
    {"break 99999999999999999999", "has no line"},
    {"break 49", "no op takes a step on line 49"},
    {"break totl", "did you mean 'total'?"},
    {"break countr.pram:1", "did you mean 'counter.pram'?"},
    {"break 10 if (", "expected"},
    {"delete 3", "there is no breakpoint 3"},
    {"undisplay 3", "there is no display 3"},
    {"watch n", "'n' is not in memory"},
    {"watch a[4]", "out of bounds"},
    {"print", "expected an expression"},
    {"print sise", "did you mean 'size'?"},
    {"print 1 / size", "division by zero"},
    {"print a + 1", "'a' is an array"},
    {"print a[3 : 9]", "out of bounds"},
    {"print n[0]", "'n' is one word"},
    {"print one", "'one' is a module"},
    {"print many.count", "choose one of many[0] to many[1]"},
    {"print n.x", "there is no module 'n'"},
    {"print sums(1)", "'call' runs an op"},
    {"print random(2)", "only the program draws"},
    {"print min(1)", "takes two arguments"},
    {"print [1]", "makes no lists"},
    {"print 1, b = 2", "one expression"},
    {"print/q n", "the formats are"},
    {"print n where", "expected an expression"},
    {"print \xE2\x88\x92n", "minus"},
    {"bt", "no op is running"},
    {"info lokals", "did you mean 'locals'?"},
    {"view x", "there is no view 'x'"},
    {"set a[0] = 1", "only an op can change memory"},
    {"call", "expected a call"},
    {"call sums", "an argument is missing"},
};

START_TEST(a_bad_command_is_refused_and_the_session_goes_on) {
    write_program();
    const char *commands = "";
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        commands = format_text("%s%s\n", commands, refusals[i].command);
    Replies replies = debug_session(
        "p.pram", format_text("%sprint %s1\ncontinue\n", commands, repeated("-", 100000)));
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        EXPECT_TEXT(replies.text[i], refusals[i].message);
    EXPECT_TEXT(replies.text[replies.count - 2], "at most 1000 bytes");
    EXPECT_TEXT(replies.text[replies.count - 1], "sums 3 => 307");
    ck_assert_int_eq(replies.status, 2);
}

START_TEST(commands_come_in_any_encoding) {
    static const char *const inputs[] = {
        "printf 'finish\\nprint a[0]' |",
        "printf '\\357\\273\\277finish \\r\\nprint a[0]\\r\\n' |",
        "printf 'finish\\rprint a[0] # caf\\351\\r' |",
        "printf 'finish\\nprint a[0]\\n' | iconv -t UTF-16 |",
        "printf 'finish\\nprint\\302\\240a[0]\\n' |",
        "printf 'finish\\nprint a[0]\\nquit\\nnonsense\\n' |",
    };
    write_program();
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        Outcome outcome = shell("%s pram-vm debug p.pram", inputs[i]);
        EXPECT_STATUS(outcome, 0);
        EXPECT_TEXT(outcome.out, "processors 4)\na[0] = 97\n");
    }
}

START_TEST(bad_files_and_streams_end_it) {
    write_program();
    EXPECT_STATUS(shell("pram-vm debug p.pram -"), 2);
    EXPECT_STATUS(shell("pram-vm debug p.pram missing.ops"), 2);
    EXPECT_STATUS(shell("pram-vm debug p.pram -D n=2^50"), 5);
    EXPECT_STATUS(shell("pram-vm debug p.pram </dev/zero"), 2);
    EXPECT_STATUS(shell("yes help | pram-vm debug p.pram >/dev/full"), 2);
    Outcome bare = shell("echo 'print TWICE' | pram-vm debug counter.pram");
    ck_assert_str_eq(bare.out, "TWICE = 4\n");
}

START_TEST(a_view_says_whose_arrays_it_shows) {
    write_file("m.pram",
               "shared next[1]\nop set()\n  next[0] = 5\nend\n"
               "view list(next[])\n  node \"g\", 0, \"x\"\n  arrow \"g\", 0, next[0]\nend\n");
    write_file("p.pram",
               "use \"m.pram\" as m\nop own()\n  local next[1]\nend\nop other()\n  m.set()\nend\n"
               "view own(next[])\nend\n");
    Replies idle = debug_session("p.pram -e own", "continue\nview\nview m.list\n");
    ck_assert_str_eq(idle.text[1],
                     "view own: the arrays that it follows do not exist now\n"
                     "view m.list, of the module m: no call so far uses its arrays\n");
    EXPECT_TEXT(idle.text[2], "uses its arrays\n  g: (0) x (0 -> 0)\n");
    Replies used = debug_session("p.pram -e other", "continue\nview\n");
    EXPECT_TEXT(used.text[1], "view m.list, of the module m\n  g: (0) x (0 -> 5)\n");
}

/* The page's one session is typed in again. */
START_TEST(the_manual_is_true) {
    const char *page = read_text(source_path("docs/debugger.md"));
    Outcome outcome = shell("page=\"$SRC/docs/debugger.md\"; sed -n 's/^(pram) *//p' \"$page\" |"
                            " $(sed -n 's/^\\$ //p' \"$page\" | head -n 1) --echo | sed 's/ $//'");
    EXPECT_TEXT(outcome.out, "(pram) back");
    EXPECT(contains(page, outcome.out), "the session is now:\n%s", outcome.out);
    outcome = shell("printf 'help\\ninfo\\n' | pram-vm debug lib/first.pram |"
                    " sed -n 's/^  \\(\\(info \\)\\{0,1\\}[a-z-]*\\).*/\\1/p' | while read -r name;"
                    " do grep -q \"\\`$name\" \"$SRC/docs/debugger.md\" || echo \"$name\"; done");
    ck_assert_str_eq(outcome.out, "");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_command_gets_its_reply, 0, COUNT_OF(cases));
    tcase_add_test(tests, a_bad_command_is_refused_and_the_session_goes_on);
    tcase_add_test(tests, commands_come_in_any_encoding);
    tcase_add_test(tests, bad_files_and_streams_end_it);
    tcase_add_test(tests, a_view_says_whose_arrays_it_shows);
    tcase_add_test(tests, the_manual_is_true);
}
