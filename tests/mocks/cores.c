/* The PMUs that Linux lists are the folders in ./devices. MOCK_CPUS has a digit for each CPU that
 * the threads may use; the hardware events count on those below 4. */
#include "tests/mocks/machine.h"

#include <glob.h>
#include <sched.h>

typedef int glob_handler(const char *path, int error);
int real_glob(const char *pattern, int flags, glob_handler *handler,
              glob_t *found) __asm__("__real_glob");
int wrapped_glob(const char *pattern, int flags, glob_handler *handler,
                 glob_t *found) __asm__("__wrap_glob");
int real_affinity(pid_t thread, size_t size, cpu_set_t *cpus) __asm__("__real_sched_getaffinity");
int wrapped_affinity(pid_t thread, size_t size,
                     cpu_set_t *cpus) __asm__("__wrap_sched_getaffinity");

int wrapped_glob(const char *pattern, int flags, glob_handler *handler, glob_t *found)
{
    static const char bus[] = "/sys/bus/event_source/";
    size_t skipped = strncmp(pattern, bus, strlen(bus)) == 0 ? strlen(bus) : 0;
    return real_glob(pattern + skipped, flags, handler, found);
}

int wrapped_affinity(pid_t thread, size_t size, cpu_set_t *cpus)
{
    const char *digits = getenv("MOCK_CPUS");
    if (!digits)
        return real_affinity(thread, size, cpus);
    CPU_ZERO(cpus);
    for (; *digits; digits++)
        CPU_SET(*digits - '0', cpus);
    return 0;
}

double share_on_counting_cores(void)
{
    const char *digits = getenv("MOCK_CPUS");
    return digits ? (double)strspn(digits, "0123") / (double)strlen(digits) : 1;
}
