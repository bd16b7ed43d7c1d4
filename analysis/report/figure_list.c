#include "analysis/report/figure_list.h"

#include "analysis/report/html.h"
#include "results/fields.h"
#include "support/input.h"
#include "support/scoped.h"

#include <string.h>

enum {
    MOST_OPEN_FIGURES = 5
};

static void append_figure(buffer *page, figure_list *figures, const json_t *figure)
{
    SCOPED(free_text)
    char *path = format_text("%s/%s.png", figures->folder, get_text(figure, "name"));
    SCOPED(buffer_clear) buffer png = {0};
    if (!figures->is_unreadable && !read_file(path, &png, figures->why)) {
        fault_place(figures->why, "%s", path);
        figures->is_unreadable = true;
    }
    buffer_text(page, "<figure>");
    html_image(page, &png, get_text(figure, "name"));
    html_element(page, "figcaption", get_text(figure, "caption"));
    buffer_text(page, "</figure>\n");
}

bool open_figure(buffer *page, figure_list *figures, const char *names)
{
    FOR_EACH_PART (name, names ? names : "any", " ") {
        FOR_EACH_ROW (figure, figures->left) {
            if (figures->open < MOST_OPEN_FIGURES && (!names || text_is(figure, "kind", name))) {
                append_figure(page, figures, figure);
                json_array_remove(figures->left, figure_index);
                figures->open++;
                return true;
            }
        }
    }
    return false;
}

/* The caption up to its conditions or its second sentence, to be freed. */
static char *subject_of(const char *caption)
{
    size_t length = strlen(caption);
    FOR_EACH_PART (ending, ". |, with 95%| (|: ", "|") {
        const char *found = strstr(caption, ending);
        length = found && (size_t)(found - caption) < length ? (size_t)(found - caption) : length;
    }
    length -= length > 0 && caption[length - 1] == '.';
    return format_text("%.*s", (int)length, caption);
}

void fold_figures(buffer *page, figure_list *figures)
{
    if (json_array_size(figures->left) > 0)
        html_element(page, "h3", "More figures");
    FOR_EACH_ROW (figure, figures->left) {
        SCOPED(free_text) char *subject = subject_of(get_text(figure, "caption"));
        buffer_text(page, "<details><summary>");
        html_element(page, "code", get_text(figure, "name"));
        buffer_text(page, ": ");
        html_text(page, subject);
        buffer_text(page, "</summary>");
        append_figure(page, figures, figure);
        buffer_text(page, "</details>\n");
    }
}
