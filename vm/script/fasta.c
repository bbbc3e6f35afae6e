/* @fasta: the one sequence of a FASTA file. */
#include <ctype.h>

#include "vm/script/formats.h"

char *parse_fasta(DataFile *file) {
    bool named = false;
    for (const char *at = file->text; *(at += strspn(at, BLANKS "\n"));) {
        unsigned char c = (unsigned char)*at;
        if (c == '>' && (named || file->list.length))
            return problem_at(file, at,
                              "a second record starts here; keep one sequence in the file");
        named |= c == '>';
        if (c == '>' || c == ';')
            at = next_line(at);
        else if ((c < 0x80 && isalpha(c)) || c == '*' || c == '-')
            add_word(file, toupper(*(const unsigned char *)at++));
        else
            return stray_character(file, at,
                                   !named && !file->list.length && isdigit(c)
                                       ? "this is not FASTA; @numbers: and @edges: read numbers"
                                       : "a FASTA sequence is made of letters");
    }
    return file->list.length
               ? NULL
               : xprintf("%s holds no sequence; write [] for an empty list", file->path);
}
