#include "counters/descriptors.h"

#include <dirent.h>
#include <limits.h>
#include <sys/resource.h>

/* For the outputs, the checkpoint and the connections to other ranks. */
enum {
    RESERVED = 48
};

int descriptors_open(void)
{
    int count = 0;
    DIR *listing = opendir("/proc/self/fd");
    if (!listing)
        return 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        count += entry->d_name[0] != '.';
    closedir(listing);
    return count - 1; /* the listing had one itself */
}

int descriptors_for_each(int threads)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return INT_MAX;
    if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max}) == 0)
        limit.rlim_cur = limit.rlim_max;
    int spare =
        (limit.rlim_cur < INT_MAX ? (int)limit.rlim_cur : INT_MAX) - descriptors_open() - RESERVED;
    return spare > 0 ? spare / threads : 0;
}
