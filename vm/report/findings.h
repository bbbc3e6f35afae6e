/* The findings of `verify`, as a table with its explanations or as JSON lines. */
#ifndef PRAM_REPORT_FINDINGS_H
#define PRAM_REPORT_FINDINGS_H

#include "compiler/analysis/growth/verdict.h"

enum { COLUMNS = 6 };

/* The op, the measure, what is claimed, what is derived, the verdict, and remarks. */
typedef struct {
    const char *cells[COLUMNS];
} Row;

/* A row for each finding, then any further rows, and then why each claim that is not proved fails.
 */
void print_findings(FILE *out, const Program *program, const Findings *findings, const Row *further,
                    size_t further_count);

/* The count of each verdict, and what the bounds speak of and take on trust. */
void print_findings_summary(FILE *out, const Program *program, const Findings *findings);

void print_json_findings(FILE *out, const Program *program, const Findings *findings);

#endif
