/* The two heavy parts of measuring one large case. A panel is a few neighbouring columns, one to a
 * lane, and stays in the cache while the other columns stream past. No sum runs across lanes, so
 * every width gives the same bits. The including file defines PANELS, LANES and what entries.inc
 * asks for. */

enum {
    PANEL_VECTORS = LANES == 8 ? 2 : 1, /* as many as the registers hold sums for */
    PANEL_COLUMNS = PANEL_VECTORS * LANES
};

/* Real and complex entries each get code of their own. */
#define FOR_PARTS(step, work, ...) \
    ((work)->parts == 2 ? step(work, __VA_ARGS__, 2) : step(work, __VA_ARGS__, 1))

SPECIALISED entry splat_entry(const double *x, ptrdiff_t i, int parts)
{
    return (entry){splat(x[parts * i]), splat(parts == 2 ? x[2 * i + 1] : 0)};
}

/* The columns of a vector of the panel. Those past the last repeat it. */
SPECIALISED void point_at(const double **columns, const double *a, ptrdiff_t height, int first,
                          int n)
{
    for (int l = 0; l < LANES; l++)
        columns[l] = a + (first + l < n ? first + l : n - 1) * height;
}

SPECIALISED void copy_lane(double *to, const real *from, int l, ptrdiff_t count)
{
    const double *x = (const double *)from + l;
    for (ptrdiff_t i = 0; i < count; i++)
        to[i] = x[i * LANES];
}

static double larger_double(double x, double y)
{
    return x > y || isnan(x) ? x : y;
}

static double largest_in_panels(const double *x, ptrdiff_t count)
{
    /* The bits of sizes are in the order of the sizes, with NaN above all. */
    int64_t most = 0, bits;
    for (ptrdiff_t i = 0; i < count; i++) {
        memcpy(&bits, x + i, sizeof bits);
        most = (bits & INT64_MAX) > most ? bits & INT64_MAX : most;
    }
    double largest;
    memcpy(&largest, &most, sizeof largest);
    return largest;
}

/* The rows of U that are not zero in a vector of columns. */
typedef struct {
    real *u;
    int *used, terms;
} sparse_columns;

SPECIALISED sparse_columns gather_transform(const panel_work *work, int first, int parts)
{
    real *u = (real *)work->scratch + (ptrdiff_t)work->m * parts;
    sparse_columns found = {.u = u, .used = (int *)(u + (ptrdiff_t)work->n * parts)};
    const double *transform[LANES];
    point_at(transform, work->transform, (ptrdiff_t)work->n * parts, first, work->n);
    for (int j = 0; j < work->n; j++) {
        entry x = gather_entry(transform, j, parts);
        set(u, found.terms, x, parts);
        found.used[found.terms] = j;
        found.terms += !all_zero(magnitude(x.re) + magnitude(x.im));
    }
    return found;
}

/* Rows `row` to row + count - 1 of the product, from term `first` on. */
SPECIALISED void multiply_rows(const panel_work *work, const sparse_columns *by, int first, int row,
                               int count, int parts)
{
    entry sum[4];
    for (int i = 0; i < count; i++)
        sum[i] = (entry){splat(0), splat(0)};
    for (int t = first; t < by->terms; t++) {
        const double *b = work->basis + ((ptrdiff_t)by->used[t] * work->m + row) * parts;
        for (int i = 0; i < count; i++)
            sum[i] = plus_product(sum[i], splat_entry(b, i, parts), get(by->u, t, parts), parts);
    }
    for (int i = 0; i < count; i++)
        set(work->scratch, row + i, sum[i], parts);
}

SPECIALISED void note_columns(const panel_work *work, const sparse_columns *by, int first,
                              product_notes *notes, int parts)
{
    const real *y = work->scratch;
    const double *reduced[LANES];
    point_at(reduced, work->reduced, (ptrdiff_t)work->m * parts, first, work->n);
    real weight = splat(0), largest = splat(0), fraction = splat(0), error = splat(0);
    real scale = splat(work->scale), length = squared_length(y, 0, work->m, parts);
    for (int t = 0; t < by->terms; t++) {
        entry x = get(by->u, t, parts);
        weight += squared(x, parts);
        largest = larger(largest, squared(x, parts));
        fraction += fraction_of(x, parts);
    }
    for (int row = 0; row < work->m; row++) {
        entry x = gather_entry(reduced, row, parts), own = get(y, row, parts);
        error += squared((entry){x.re * scale - own.re, x.im * scale - own.im}, parts);
    }
    for (int l = 0; l < LANES && first + l < work->n; l++) {
        work->length[first + l] = lane(length, l);
        notes->mismatch += lane(error, l) / lane(length, l);
        notes->transform_weight += lane(weight, l);
        notes->fraction += lane(fraction, l);
        notes->largest_u = larger_double(notes->largest_u, lane(largest, l));
    }
}

/* Whether the columns of the product from `first` on stay side by side until they are factorised.
 */
SPECIALISED bool is_in_vectors(const panel_work *work, int first)
{
    return first + LANES <= work->n;
}

SPECIALISED void multiply_columns(const panel_work *work, int first, product_notes *notes,
                                  int parts)
{
    ptrdiff_t height = (ptrdiff_t)work->m * parts;
    sparse_columns by = gather_transform(work, first, parts);
    for (int row = 0, term = 0, count; row < work->m; row += count) {
        while (work->is_triangular && term < by.terms && by.used[term] < row)
            term++;
        count = row + 4 <= work->m ? 4 : 1;
        if (count == 4)
            multiply_rows(work, &by, term, row, 4, parts);
        else
            multiply_rows(work, &by, term, row, 1, parts);
    }
    if (work->reduced)
        note_columns(work, &by, first, notes, parts);
    if (work->product && is_in_vectors(work, first)) {
        memcpy(work->product + first * height, work->scratch, height * sizeof(real));
        return;
    }
    for (int l = 0; work->product && l < LANES && first + l < work->n; l++)
        copy_lane(work->product + (first + l) * height, work->scratch, l, height);
}

static product_notes multiply_panels(const panel_work *work)
{
    product_notes notes = {0};
    for (int first = 0; first < work->n; first += LANES)
        FOR_PARTS(multiply_columns, work, first, &notes);
    return notes;
}

/* A reflection is its vector v, from the diagonal of a column down, and these. */
typedef struct {
    double weight[2], over_beta;
    ptrdiff_t end; /* from this row on, v is zero, and so is every v before it */
} reflection;

typedef struct {
    ptrdiff_t m;
    double *a;
    bool is_product;
    reflection *reflections;
    real *y; /* vector p of the panel starts at y + p m parts */
} panel;

SPECIALISED void meet_reflection(const panel *on, const real *y, ptrdiff_t i, products *sums,
                                 int parts)
{
    const double *v = on->a + i * on->m * parts;
    *sums = no_products();
    for (ptrdiff_t row = i; row < on->reflections[i].end; row++)
        add_products(sums, splat_entry(v, row, parts), get(y, row, parts), parts);
}

/* Applies reflection i to `width` vectors from y on, given their products with it. If it
 * `continues`, the same pass finds their products with the next. */
SPECIALISED void reflect(const panel *on, real *y, ptrdiff_t i, products *sums, int width,
                         bool continues, int parts)
{
    ptrdiff_t height = on->m * parts;
    const double *v = on->a + i * height;
    entry factor[PANEL_VECTORS];
    for (ptrdiff_t p = 0; p < width; p++) {
        factor[p] =
            times(total_of(sums[p]), splat_entry(on->reflections[i].weight, 0, parts), parts);
        entry r =
            plus_product(get(y + p * height, i, parts), splat_entry(v, i, parts), factor[p], parts);
        real over_beta = splat(on->reflections[i].over_beta);
        set(y + p * height, i, (entry){r.re * over_beta, r.im * over_beta}, parts);
        sums[p] = no_products();
    }
    for (ptrdiff_t row = i + 1, end = on->reflections[i + continues].end; row < end; row++) {
        entry x = splat_entry(v, row, parts),
              next = splat_entry(continues ? v + height : v, row, parts);
        for (ptrdiff_t p = 0; p < width; p++) {
            entry z = plus_product(get(y + p * height, row, parts), x, factor[p], parts);
            set(y + p * height, row, z, parts);
            if (continues)
                add_products(&sums[p], next, z, parts);
        }
    }
}

/* Reflections `first` to end - 1. */
SPECIALISED void reflect_by(const panel *on, real *y, int first, int end, int width, int parts)
{
    products sums[PANEL_VECTORS];
    if (first == end)
        return;
    for (ptrdiff_t p = 0; p < width; p++)
        meet_reflection(on, y + p * on->m * parts, first, &sums[p], parts);
    for (int i = first; i + 1 < end; i++)
        reflect(on, y, i, sums, width, true, parts);
    reflect(on, y, end - 1, sums, width, false, parts);
}

/* Column i is lane l of y, and has had all earlier reflections. Returns r_ii^2. The reflection is
 * that of `factorise` in measure.inc. */
SPECIALISED double finish_column(const panel *on, real *y, int i, int l, int parts)
{
    double *own = on->a + i * on->m * parts, *head = own + (ptrdiff_t)i * parts;
    copy_lane(own, y, l, on->m * parts);
    ptrdiff_t end = on->m, least_end = i > 0 && on->reflections[i - 1].end > i
                                           ? on->reflections[i - 1].end
                                           : i + 1;
    while (end > least_end && own[(end - 1) * parts] == 0 && own[end * parts - 1] == 0)
        end--;
    double norm = lane(squared_length(y, i, (int)end, parts), l),
           beta = -copysign(sqrt(norm), head[0]);
    double im = parts == 2 ? head[1] : 0, over_beta = 1 / beta;
    head[0] -= beta;
    double scale = over_beta / (head[0] * head[0] + im * im);
    on->reflections[i] =
        (reflection){.weight = {head[0] * scale, -im * scale}, .over_beta = over_beta, .end = end};
    if (l + 1 < LANES)
        reflect_by(on, y, i, i + 1, 1, parts);
    return norm;
}

SPECIALISED void factorise_panel(const panel_work *work, const panel *on, int first, double *norm,
                                 int parts)
{
    ptrdiff_t height = on->m * parts;
    int n = work->n, width = n - first > LANES ? PANEL_VECTORS : 1;
    for (int p = 0; p < width; p++) {
        int start = first + p * LANES;
        if (on->is_product && is_in_vectors(work, start)) {
            memcpy(on->y + p * height, on->a + start * height, height * sizeof(real));
            continue;
        }
        const double *columns[LANES];
        point_at(columns, on->a, height, start, n);
        for (ptrdiff_t row = 0; row < on->m; row++)
            set(on->y + p * height, row, gather_entry(columns, row, parts), parts);
    }
    if (width > 1)
        reflect_by(on, on->y, 0, first, PANEL_VECTORS, parts);
    else
        reflect_by(on, on->y, 0, first, 1, parts);
    for (int p = 0, start = first; p < width; p++, start += LANES) {
        reflect_by(on, on->y + p * height, first, start, 1, parts);
        for (int l = 0; l < LANES && start + l < n; l++)
            norm[start + l] = finish_column(on, on->y + p * height, start + l, l, parts);
    }
}

static void factorise_panels(const panel_work *work, double *a, bool is_product, double *norm)
{
    real *y = work->scratch;
    panel on = {.m = work->m,
                .is_product = is_product,
                .y = y,
                .reflections =
                    (reflection *)(y + (ptrdiff_t)PANEL_VECTORS * work->m * work->parts)};
    on.a = a;
    for (int first = 0; first < work->n; first += PANEL_COLUMNS)
        FOR_PARTS(factorise_panel, work, &on, first, norm);
}

const panel_routines PANELS = {
    .largest = largest_in_panels, .multiply = multiply_panels, .factorise = factorise_panels};
