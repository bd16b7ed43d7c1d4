#include "counters/core_kinds.h"

#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Linux gives this file to the PMU of each kind: cpu_core and cpu_atom, or those of big.LITTLE. */
#define CPUS_OF_KINDS "/sys/bus/event_source/devices/*/cpus"

/* OpenMP may have bound each thread to a core of its own, so each is asked. */
static cpu_set_t cpus_of_threads(int threads)
{
    cpu_set_t all;
    CPU_ZERO(&all);
#pragma omp parallel num_threads(threads)
    {
        cpu_set_t own;
        if (sched_getaffinity(0, sizeof own, &own) != 0)
            memset(&own, 0xff, sizeof own);
#pragma omp critical
        CPU_OR(&all, &all, &own);
    }
    return all;
}

/* The list is written as in 0-7,12. */
static bool lists_any(const char *list, const cpu_set_t *cpus)
{
    for (char *end; *list >= '0' && *list <= '9'; list = end + (*end == ',')) {
        long first = strtol(list, &end, 10), last = *end == '-' ? strtol(end + 1, &end, 10) : first;
        for (long cpu = first; cpu <= last && cpu < CPU_SETSIZE; cpu++)
            if (CPU_ISSET(cpu, cpus))
                return true;
    }
    return false;
}

static void read_line(const char *path, char *line, int size)
{
    FILE *file = fopen(path, "re");
    if (!file || !fgets(line, size, file))
        *line = '\0';
    line[strcspn(line, "\n")] = '\0';
    if (file)
        fclose(file);
}

core_kinds find_core_kinds(int threads)
{
    glob_t kinds = {0};
    core_kinds found = {.is_hybrid =
                            glob(CPUS_OF_KINDS, 0, NULL, &kinds) == 0 && kinds.gl_pathc > 1};
    if (found.is_hybrid) {
        cpu_set_t allowed = cpus_of_threads(threads);
        int used = 0;
        for (size_t k = 0; k < kinds.gl_pathc; k++) {
            char list[BUFSIZ];
            read_line(kinds.gl_pathv[k], list, sizeof list);
            used += lists_any(list, &allowed);
            if (k == 0 || strstr(kinds.gl_pathv[k], "/cpu_core/"))
                snprintf(found.cpus, sizeof found.cpus, "%.*s", (int)sizeof found.cpus - 1, list);
        }
        found.is_mixed = used != 1;
    }
    globfree(&kinds);
    return found;
}
