/* Each format of data file: what is read, what is refused, and what is only warned of. */
#include <string.h>

#include "tests/support/shell.h"

/* `outcome` is a list as a script writes it, perhaps with " # " and part of a warning, or else part
 * of the error. */
typedef struct {
    const char *format, *text, *outcome;
} Data;

#define MATRIX "%%MatrixMarket matrix coordinate "
#define COMMA "this comma may be a decimal comma or a thousands separator"
#define WRAPPED "this is read as a wrapped list; if it is a table, a number is missing in "

// clang-format off
static const Data data[] = {
    /* Lists. */
    {"numbers:", "1 2\t3", "[1, 2, 3]"},
    {"numbers:", "1;-2; +3;\n;;\n", "[1, -2, 3]"},
    {"numbers:", "\n1\n\n2\n", "[1, 2]"},
    {"numbers:", "1,2,3\n4,5\n6\n7,8,9,10\n", "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]"},
    {"numbers:", "1,2,3,\n4,5,\n6,7,8\n", "[1, 2, 3, 4, 5, 6, 7, 8]"},
    {"numbers:", "1, 2,\n3, 4, 5\n", "[1, 2, 3, 4, 5]"},
    {"numbers:", "1,2,\n3,4,5\n", "[1, 2, 3, 4, 5] # data:1:5: " WRAPPED "column 3"},
    {"numbers:", "1,\n2,\n3,4", "[1, 2, 3, 4] # data:2:3: " WRAPPED "column 2"},
    {"numbers:", "1\t2\t3\n4\t\t\n", "[1, 2, 3, 4] # data:2:3: " WRAPPED "column 2"},
    {"numbers:", "1,2,3\n4,5, # end\n", "[1, 2, 3, 4, 5] # data:2:6: " WRAPPED "column 3"},
    {"numbers:", "1,2\n3,4\n5\n", "[1, 2, 3, 4, 5]"},
    {"numbers:", "100,200\n300,400\n500\n", "[100, 200, 300, 400, 500]"},
    {"numbers:", "1\t2\t3\n\t4\t5\t6\n\t7\n", "[1, 2, 3, 4, 5, 6, 7]"},
    {"numbers:", "1\t\t2\n12345678\t3\n", "[1, 2, 12345678, 3]"},
    {"numbers:", "1\t\t2\n12345678\t3\n4\n", "[1, 2, 12345678, 3, 4]"},
    {"numbers:", "12.0 -1.20e+01 3e2 0.000000e+00", "[12, -12, 300, 0]"},
    {"numbers:", "0xFFFFFFFFFFFFFFFF -9223372036854775808", "[-1, 0x8000000000000000]"},
    {"numbers:", "1\n9223372036854775808", "data:2:1: this number does not fit"},
    {"numbers:", "1e19", "data:1:1: this number does not fit"},
    {"numbers:", "2.5", "data:1:1: a word is a whole number"},
    {"numbers:", "2.0e-01", "data:1:1: a word is a whole number"},
    {"numbers:", "1.23457E+12", "data:1:1: this number may have been rounded"},
    {"numbers:", "1 −2", "data:1:3: − (U+2212) is a typographic minus"},
    {"numbers:", "", "data holds no number"},
    /* Tables and empty cells. */
    {"numbers:", "1,2,3\n4,5,6\n", "[1, 2, 3, 4, 5, 6]"},
    {"numbers:", "1,2,\n3,4,\n", "[1, 2, 3, 4]"},
    {"numbers:", "1,,2", "data:1:3: a number is missing in column 2"},
    {"numbers:", "1,2\n,4", "data:2:1: a number is missing in column 1"},
    {"numbers:", "1,2,3\n4,5,\n7,8,9\n", "data:2:5: a number is missing in column 3"},
    {"numbers:", "1,2,\n4,5,6\n7,8,9\n", "data:1:5: a number is missing in column 3"},
    {"numbers:", "1,,\n4,5,6\n", "data:1:3: a number is missing in column 2"},
    {"numbers:", "1, , \n4, 5, 6\n", "data:1:4: a number is missing in column 2"},
    {"numbers:", "1\t2\t\n4\t5\t6\n", "data:1:5: a number is missing in column 3"},
    {"numbers:", "a,b\n1,2\n3,\n", "data:3:3: a number is missing in column 2"},
    {"numbers:", "1;2;\n4;5;6\n", "data:1:5: a number is missing in column 3"},
    {"numbers:", "1\t2\t3\n4\t\t6\n7\t8\t9\n", "data:2:3: a number is missing in column 2"},
    {"numbers:", "1\t2\t3\n\t5\t6\n", "data:2:1: a number is missing in column 1"},
    {"numbers:", "1\t2\t3\n4\t\t6\n7\n", "data:2:3: a number is missing in column 2"},
    {"numbers:", "1\t2\t\t4\n", "data:1:5: a number is missing in column 3"},
    {"numbers:", "1\n\"\"\n2\n", "data:2:2: a number is missing in column 1"},
    /* Separators within a number. */
    {"numbers:", "1,500\n2,250\n", "[1, 500, 2, 250]"},
    {"numbers:", "# value\n12\n1,500\n7\n", "data:3:2: " COMMA ", in '1,500'"},
    {"numbers:", "12\n2,5\n7\n", "data:2:2: " COMMA ", in '2,5'"},
    {"numbers:", "1,2\n3\n4,5\n", "data:1:2: " COMMA ", in '1,2'"},
    {"numbers:", "1,500\n7\n", "data:1:2: " COMMA},
    {"numbers:", "value\n1,500\n2,250\n", "data:2:2: " COMMA},
    {"numbers:", "1,5; 2,5", "data:1:2: " COMMA},
    {"numbers:", "1,000 2,000", "data:1:2: " COMMA},
    {"numbers:", "12,050\n", "data:1:3: " COMMA},
    {"numbers:", "\"1,500\"\n", "data:1:3: " COMMA},
    {"numbers:", "1.000", "data:1:1: this point may be a thousands separator"},
    {"numbers:", "1\u00A0000", "data:1:2: this no-break space may be a thousands separator"},
    {"numbers:", "7;1 500", "data:1:3: the space in '1 500' may be a thousands separator"},
    {"numbers:", "12\n1 500\n", "[12, 1, 500] # data:2:1: this line is read as several numbers"},
    /* Comments and error values. */
    {"numbers:", "# heading\n\"1\",\"2\" # note\n", "[1, 2]"},
    {"numbers:", "####\n#TODO\n#I/O sizes\n#2020/21\n1,2,#note\n", "[1, 2]"},
    {"numbers:", "1,#DIV/0!,3\n", "data:1:3: a spreadsheet's error, #DIV/0!, stands in column 2"},
    {"numbers:", "1 #N/A 3\n", "data:1:3: a spreadsheet's error, #N/A,"},
    {"numbers:", "12\n#NV\n7\n", "data:2:1: a spreadsheet's error, #NV,"},
    {"numbers:", "#N/D\n7\n", "data:1:1: a spreadsheet's error, #N/D,"},
    {"numbers:", "12\n#¡VALOR!\n", "data:2:1: a spreadsheet's error, #¡VALOR!,"},
    {"numbers:", "12\n#Н/Д\n", "data:2:1: a spreadsheet's error, #Н/Д,"},
    {"numbers:", "1,####,3\n", "data:1:3: a spreadsheet's error, ####,"},
    /* Headings, and first rows that are none. */
    {"numbers:", "value\r\n12\r\n7\r\n", "[12, 7]"},
    {"numbers:", "Report;\n\"Größe; cm\";Q1 2024\n1;2\n", "[1, 2]"},
    {"numbers:", "a,b,c\n1,2,3\n4,5\n", "data:3:1: this row has 2 cells, but the heading has 3"},
    {"numbers:", ",a\n0,5\n", "data:1:1: column 1 has no heading"},
    {"numbers:", "NaN\n7\n", "data:1:1: 'NaN' stands in column 1"},
    {"numbers:", "−2\n7\n", "data:1:1: − (U+2212) is a typographic minus"},
    {"numbers:", "EUR 12\n7\n", "data:1:1: unexpected character 'E'"},
    {"numbers:", "value\nunknown\n7\n", "data:2:1: unexpected character 'u'"},
    /* Edge lists. */
    {"numbers:", "1 2 5\n3 4 5\n", "[1, 2, 5, 3, 4, 5]"},
    {"edges:", "1 2 5\n3 4 5\n", "[1, 2, 3, 4]"},
    {"weights:", "1 2 5\n3 4 -6.0\n", "[5, -6]"},
    {"edges:", "# a\n% b\n\n0\t7 # c\n 7  0\n", "[0, 7, 7, 0]"},
    {"edges:", "a;b;c\n0;1;0.25\n", "[0, 1]"},
    {"edges:", "0 1 {}\n", "[0, 1]"},
    {"weights:", "0 1 {'colour': 'red', 'weight': 3}\n", "[3]"},
    {"edges:", "Id,Target,Source,Label,Weight,Note\n9,1,0,,5,\n", "[0, 1]"},
    {"weights:", "Id,Target,Source,Label,Weight,Note\n9,1,0,,5,\n", "[5]"},
    {"edges:", "3 2\n1 2\n2 3\n", "[3, 2, 1, 2, 2, 3] # data:1:1: this line is read as an edge"},
    {"edges:", "id,a,b\n9,0,1\n", "data:1:1: by its heading, column 1 holds no vertices"},
    {"edges:", "from,to\n1,500,2\n", "data:2:1: this line has 3 values, but the heading has 2"},
    {"edges:", "0 1 5\n1 2\n", "data:2:1: this line has 2 values, but the first edge has 3"},
    {"edges:", "0 1 1 2\n", "data:1:1: this line has 4 values, but an edge is two vertices"},
    {"edges:", "1,000 2\n", "data:1:3: '000 2' in column 2 is not one number"},
    {"edges:", "0 1\n1 b\n", "data:2:3: 'b' is not a vertex"},
    {"edges:", "0 -1\n", "data:1:3: a vertex cannot be negative"},
    {"edges:", "# none\n", "data holds no edge"},
    {"weights:", "0 1\n", "data:1:1: this edge has no weight"},
    {"weights:", "0 1 0.5\n", "data:1:5: a word is a whole number"},
    /* Matrix Market and DIMACS. */
    {"edges:", MATRIX "pattern general\n3 3 1\n1 2\n", "[0, 1]"},
    {"edges:", MATRIX "real symmetric\n% a\n3 3 2\n2 1 .5\n3 3 -1e-3\n", "[1, 0, 2, 2]"},
    {"weights:", MATRIX "real general\n3 3 1\n2 1 1.5000000e+01\n", "[15]"},
    {"edges:", MATRIX "pattern general\n3 3 0\n", "[]"},
    {"edges:", MATRIX "pattern general\n3 3 2\n1 2\n", "data:2:5: the count of edges is 2 here"},
    {"edges:", MATRIX "pattern general\n3 3 1\n0 2\n", "data:3:1: 0 is not a vertex"},
    {"edges:", MATRIX "pattern general\n3 4 1\n1 2\n", "data:2:1: the matrix is not square"},
    {"edges:", MATRIX "pattern general\n", "data:2:1: expected the counts"},
    {"edges:", "%%MatrixMarket matrix array real general\n1 1\n5\n", "'matrix coordinate'"},
    {"edges:", "c tiny\np edge 3 1\ne 1 2\n", "[0, 1]"},
    {"edges:", "p tw 3 1\n3 2\n", "[2, 1]"},
    {"weights:", "p max 3 2\nn 1 s\na 1 2 5\nc a\na 2 3 7\n", "[5, 7]"},
    {"edges:", "p edge 3 1\ne 1 4\n", "data:2:5: 4 is not a vertex; this file's go from 1 to 3"},
    {"edges:", "p cnf 2 1\n1 2 0\n", "data:1:1: this DIMACS file is no graph"},
    /* Sequences, text and bytes. */
    {"fasta:", ">name\nac\ngT\n", "\"ACGT\""},
    {"fasta:", "; old comment\nAC GT*-", "\"ACGT*-\""},
    {"fasta:", ">one\nAC\n>two\nGT\n", "data:3:1: a second record"},
    {"fasta:", ">one\n1 ACGT\n", "data:2:1: unexpected character '1'"},
    {"fasta:", ">one\n", "data holds no sequence"},
    {"", " a \n\nb\n\n", "\" a \\n\\nb\""},
    {"", "😀", "[128512]"},
    {"", "", "[]"},
    {"", "é\n\xE9", "mixes encodings: line 1 has UTF-8, and line 2"},
    {"", "\x81", "not text in UTF-8, UTF-16 or Windows-1252; @bytes: reads any file"},
    {"bytes:", "\xEF\xBB\xBF\x81\r\n", "[239, 187, 191, 129, 13, 10]"},
    {"bytes:", "", "[]"},
    /* The wrong form. */
    {"fasta:", "@read\nACGT\n+\nIIII\n", "data looks like FASTQ"},
    {"fasta:", "LOCUS       X 4 bp\n", "data looks like a GenBank record"},
    {"fasta:", "1 2\n", "this is not FASTA; @numbers: and @edges: read numbers"},
    {"numbers:", ">one\nACGT\n", "data looks like FASTA; @fasta: reads"},
    {"numbers:", MATRIX "pattern general\n3 3 1\n1 2\n", "data looks like a Matrix Market file; @edges:"},
    {"numbers:", "c tiny\np edge 3 1\ne 1 2\n", "data looks like a DIMACS file; @edges:"},
    {"numbers:", "PK\3\4\x81", "data looks like a zip archive or a spreadsheet"},
    {"", ">a\nAC\n", "\">a\\nAC\" # data is read as plain text, but looks like FASTA"},
    {"", "> Well?\nYes\n", "\"> Well?\\nYes\""},
    {"csv:", "1", "the formats are @fasta:, @numbers:, @edges:, @weights:, @bytes:"},
};
// clang-format on

static Outcome expect_list(const char *file, const char *outcome) {
    bool good = strchr("[\"", *outcome);
    write_file("p.pram", "op echo(xs[])\n  return xs\nend\n");
    write_file("s.ops", format_text("echo @%s => %s", file, good ? outcome : "[]"));
    Outcome run = shell("pram-vm p.pram s.ops");
    EXPECT_STATUS(run, good ? 0 : 2);
    EXPECT_TEXT(good ? run.out : run.err, good ? "1 of 1 expected" : outcome);
    return run;
}

START_TEST(a_file_is_read_or_its_fault_is_named) {
    Data file = data[_i];
    write_file("data", file.text);
    Outcome run = expect_list(format_text("%sdata", file.format), file.outcome);
    const char *warning = strstr(file.outcome, " # ");
    if (warning)
        EXPECT_TEXT(run.err, format_text("s.ops:1:6: warning: %s", warning + strlen(" # ")));
    else
        EXPECT(!contains(run.err, "warning"), "%s", run.err);
}
END_TEST

START_TEST(every_format_may_be_gzipped) {
    static const Data packed[] = {
        {"", "é\r\n", "[233]"},        {"fasta:", ">a\nAC", "\"AC\""},
        {"numbers:", "1 2", "[1, 2]"}, {"edges:", "0 1 7", "[0, 1]"},
        {"weights:", "0 1 7", "[7]"},  {"bytes:", "\r\n", "[13, 10]"},
    };
    for (size_t i = 0; i < COUNT_OF(packed); i++) {
        write_file("data", packed[i].text);
        EXPECT_STATUS(shell("gzip -f data"), 0);
        expect_list(format_text("%sdata.gz", packed[i].format), packed[i].outcome);
    }
}
END_TEST

START_TEST(gzipped_data_is_read_whole_or_not_at_all) {
    EXPECT_STATUS(shell("seq 30000 >plain && (seq 20000 | gzip; seq 20001 30000 | gzip) >two &&"
                        " (cat two; head -c 9 /dev/zero) >padded && head -c 999 two >cut &&"
                        " (cat two; echo more) >damaged"),
                  0);
    expect_list("numbers:cut", "cannot read cut: its gzipped data is cut off");
    expect_list("numbers:damaged", "cannot read damaged: its gzipped data is damaged");
    Outcome same = shell("pram-vm p.pram --summary -e 'echo @numbers:two => @numbers:plain'"
                         " -e 'echo @padded => @plain'");
    EXPECT_TEXT(same.out, "2 of 2 expected");
}
END_TEST

START_TEST(bytes_that_only_begin_like_gzip_are_kept) {
    write_bytes("data", "\x1F\x8B\x08\0\xFF", 5);
    expect_list("bytes:data", "[31, 139, 8, 0, 255]");
}
END_TEST

START_TEST(a_name_that_looks_like_a_later_prefix_is_still_a_text) {
    static const char *const names[] = {"edges:a", "weights:a", "bytes:a", "csv:a"};
    write_file("a", "0 1 2");
    write_file(names[_i], "text");
    expect_list(names[_i], "\"text\"");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_file_is_read_or_its_fault_is_named, 0, COUNT_OF(data));
    tcase_add_test(tests, every_format_may_be_gzipped);
    tcase_add_test(tests, gzipped_data_is_read_whole_or_not_at_all);
    tcase_add_test(tests, bytes_that_only_begin_like_gzip_are_kept);
    tcase_add_loop_test(tests, a_name_that_looks_like_a_later_prefix_is_still_a_text, 0, 4);
}
