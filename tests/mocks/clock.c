/* Machines whose time passes only in the kernel, by rule. All others have the real clocks. */
#include "tests/mocks/machine.h"

#include <stdint.h>
#include <time.h>

enum {
    NS_PER_BASIS = 1000
};

static _Thread_local uint64_t running_ns, waiting_ns;

/* Noise about 0 with a memory of a few batches. */
static double drift(void)
{
    static _Thread_local unsigned short state[3] = {1, 2, 3};
    static _Thread_local double level;
    return level = 0.6 * level + 0.3 * (erand48(state) - 0.5);
}

void clock_pass_batch(int bases)
{
    static _Thread_local int batches;
    double each = machine_is("an-hour-a-basis") ? 3600e9
                  : machine_is("drifting")      ? NS_PER_BASIS * (1 + drift())
                                                : NS_PER_BASIS;
    running_ns += (uint64_t)(each * bases);
    if (machine_is("busy") && ++batches % 4 == 0)
        waiting_ns += (uint64_t)bases * 12 * NS_PER_BASIS;
}

int real_clock_gettime(clockid_t clock, struct timespec *now) __asm__("__real_clock_gettime");
int wrapped_clock_gettime(clockid_t clock, struct timespec *now) __asm__("__wrap_clock_gettime");

int wrapped_clock_gettime(clockid_t clock, struct timespec *now)
{
    if (clock == CLOCK_REALTIME ||
        !(machine_is("an-hour-a-basis") || machine_is("drifting") || machine_is("busy")))
        return real_clock_gettime(clock, now);
    uint64_t ns = running_ns + (clock == CLOCK_THREAD_CPUTIME_ID ? 0 : waiting_ns);
    *now =
        (struct timespec){.tv_sec = (time_t)(ns / 1000000000), .tv_nsec = (long)(ns % 1000000000)};
    return 0;
}
