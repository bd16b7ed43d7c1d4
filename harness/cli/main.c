#include "harness/cli/commands.h"
#include "harness/engine/cluster.h"
#include "harness/engine/interrupt.h"
#include "harness/releases/releases.h"
#include "kernels/clll.h"
#include "support/output.h"
#include "support/spelling.h"
#include "support/warning.h"

#include <fcntl.h>
#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const command *command_at(int index)
{
    static const command *const commands[] = {
        &list_command, &sweep_command,  &check_command,  &reduce_command,  &basis_command,
        &ber_command,  &probe_command,  &claims_command, &compare_command, &export_command,
        &plot_command, &report_command, &manual_command};
    return index < LENGTH(commands) ? commands[index] : NULL;
}

static const command *find_command(const char *name)
{
    for (int i = 0; command_at(i); i++)
        if (strcmp(command_at(i)->name, name) == 0)
            return command_at(i);
    return strcmp(name, csv_command.name) == 0 ? &csv_command : NULL;
}

static bool asks_for_help(int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return strcmp(argv[1], "help") == 0;
}

static void reject_command(const char *name, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    for (int i = 0; command_at(i); i++)
        buffer_format(&names, " %s", command_at(i)->name);
    fault_set(why, "no command '%.100s'; see 'lllbench --help'", name);
    suggest_name(why, name, names.data);
}

static int run_command(const command *verb, int argc, char **argv, fault *why)
{
    SCOPED(arguments_clear) arguments args = {0};
    bool read = parse_arguments(verb, argc, argv, &args, why) && follow_earlier_release(&args, why);
    return read ? verb->run(&args, why) : EXIT_TROUBLE;
}

static int dispatch(int argc, char **argv, fault *why)
{
    if (cluster_rank() > 0)
        silence_warnings();
    const command *verb =
        argc > 1 ? find_command(argv[argc > 2 && strcmp(argv[1], "help") == 0 ? 2 : 1]) : NULL;
    if (argc < 2)
        fault_set(why, "no command given; see 'lllbench --help'");
    else if (strcmp(argv[1], "--version") == 0)
        return printf("lllbench %s\n", CLLL_VERSION), 0;
    else if (asks_for_help(argc, argv))
        return verb ? print_help(verb) : print_overview(), 0;
    else if (!verb)
        reject_command(argv[1], why);
    else if (cluster_size() > 1 && !verb->runs_on_ranks)
        fault_set(why, "only sweep, ber and probe run on several ranks");
    else
        return run_command(verb, argc, argv, why);
    return EXIT_TROUBLE;
}

/* Otherwise a result file could take the number of a closed stream, and receive its text. */
static void fill_closed_streams(void)
{
    int descriptor;
    while ((descriptor = open("/dev/null", O_RDONLY)) >= 0 && descriptor <= STDERR_FILENO)
        continue;
    if (descriptor >= 0)
        close(descriptor);
}

static void *allocate_for_json(size_t size)
{
    return reallocate(NULL, size, 1);
}

int main(int argc, char **argv)
{
    fault why;
    fill_closed_streams();
    interrupt_watch();
    atexit(output_remove_partials);
    at_quick_exit(output_remove_partials);
    json_set_alloc_funcs(allocate_for_json, free);
    gsl_set_error_handler_off();
    int status = cluster_start(&why) ? dispatch(argc, argv, &why) : EXIT_TROUBLE;
    if (status != EXIT_TROUBLE && !flush_table(&why))
        status = EXIT_TROUBLE;
    if (status == EXIT_TROUBLE && cluster_rank() > 0) {
        /* If rank 0 has the same trouble it ends the job first, and the message is said once. */
        sleep(2);
        fault_place(&why, "rank %d", cluster_rank());
    }
    if (status == EXIT_TROUBLE)
        say("%s", why.text);
    cluster_finish(status);
    return status;
}
