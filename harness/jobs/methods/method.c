#include "harness/jobs/methods/method.h"

extern const method external_method, plugin_method, fixed_point_method, givens_method,
    floats_method, doubles_method;

const method *method_for(const kernel_settings *settings)
{
    /* The last row serves all that the others leave. */
    static const method *const table[] = {&external_method, &plugin_method, &fixed_point_method,
                                          &givens_method,   &floats_method, &doubles_method};
    const method *const *row = table;
    while ((*row)->serves && !(*row)->serves(settings))
        row++;
    return *row;
}
