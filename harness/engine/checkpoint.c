#include "harness/engine/checkpoint.h"

#include "results/fields.h"
#include "support/output.h"
#include "support/scoped.h"

#include <inttypes.h>
#include <string.h>

#define MAGIC "lllbench resume\n"

enum {
    MAGIC_SIZE = sizeof MAGIC - 1,
    U64_BYTES = 8
};

void checkpoint_clear(checkpoint *state)
{
    buffer_clear(&state->history);
    buffer_clear(&state->sums);
}

static void add_section(buffer *out, const buffer *section)
{
    buffer_u64(out, section->length);
    buffer_add(out, section->data, section->length);
}

static void next_section(byte_reader *in, buffer *section)
{
    uint64_t length = next_u64(in);
    in->overrun |= length > (uint64_t)(in->end - in->at);
    length = in->overrun ? 0 : length;
    buffer_add(section, in->at, length);
    in->at += length;
}

static void put_beginning(json_t *saved, const checkpoint *state)
{
    if (state->began_in_format_1)
        put_flag(saved, BEGAN_IN_FORMAT_1, true);
    if (state->began_before_format_3)
        put_flag(saved, BEGAN_BEFORE_FORMAT_3, true);
}

bool checkpoint_write(const char *path, const json_t *parameters, const checkpoint *state,
                      fault *why)
{
    buffer bytes SCOPED(buffer_clear) = {0}, text SCOPED(buffer_clear) = {0};
    json_auto_t *saved = json_copy((json_t *)parameters);
    put_beginning(saved, state);
    json_append(&text, saved);
    buffer_text(&bytes, MAGIC);
    buffer_u64(&bytes, CHECKPOINT_VERSION);
    buffer_u64(&bytes, state->stage);
    buffer_u64(&bytes, state->done);
    buffer_u64(&bytes, state->rows_size);
    buffer_u64(&bytes, state->rows_hash);
    add_section(&bytes, &text);
    add_section(&bytes, &state->history);
    add_section(&bytes, &state->sums);
    buffer_u64(&bytes, hash_bytes(HASH_START, bytes.data, bytes.length));
    return write_file(path, &bytes, why);
}

/* A parameter that a later release adds is left out while it has its former value, so one that only
 * the new run has is a difference too. */
bool same_parameters(json_t *saved, const json_t *wanted, fault *why)
{
    if (json_object_size(saved) == 0)
        return FAIL(why, "it is damaged");
    FOR_EACH_MEMBER (key, value, saved) {
        if (!json_equal(value, json_object_get(wanted, key))) {
            buffer shown SCOPED(buffer_clear) = {0};
            json_append(&shown, value);
            return FAIL(why, "it is from a run with other parameters: %s was %.200s", key,
                        shown.data);
        }
    }
    FOR_EACH_MEMBER (key, value, wanted)
        if (!json_object_get(saved, key))
            return FAIL(why, "it is from a run with other parameters: %s was not set", key);
    return true;
}

/* Sets `saved` to the parameters, if they can be read. */
static bool parse(const buffer *bytes, checkpoint *state, json_t **saved, fault *why)
{
    if (bytes->length < MAGIC_SIZE + 2 * U64_BYTES || memcmp(bytes->data, MAGIC, MAGIC_SIZE) != 0)
        return FAIL(why, "it is damaged, or not a checkpoint");
    size_t body = bytes->length - U64_BYTES;
    byte_reader in = read_bytes(bytes->data + MAGIC_SIZE, body - MAGIC_SIZE);
    byte_reader tail = read_bytes(bytes->data + body, U64_BYTES);
    if (next_u64(&tail) != hash_bytes(HASH_START, bytes->data, body))
        return FAIL(why, "it is damaged: its checksum does not match");
    state->version = next_u64(&in);
    if (state->version < 1 || state->version > CHECKPOINT_VERSION)
        return FAIL(why, "it has format version %" PRIu64 ", and this release reads up to %d",
                    state->version, CHECKPOINT_VERSION);
    buffer text SCOPED(buffer_clear) = {0};
    state->stage = next_u64(&in);
    state->done = next_u64(&in);
    state->rows_size = next_u64(&in);
    state->rows_hash = next_u64(&in);
    next_section(&in, &text);
    next_section(&in, &state->history);
    next_section(&in, &state->sums);
    *saved = in.overrun ? NULL : json_parse(text.data, text.length, 0, why);
    state->began_in_format_1 = state->version == 1 || get_flag(*saved, BEGAN_IN_FORMAT_1);
    state->began_before_format_3 = state->version < 3 || get_flag(*saved, BEGAN_BEFORE_FORMAT_3);
    json_object_del(*saved, BEGAN_IN_FORMAT_1);
    json_object_del(*saved, BEGAN_BEFORE_FORMAT_3);
    return true;
}

bool checkpoint_parse(const buffer *bytes, const json_t *parameters, checkpoint *state, fault *why)
{
    json_auto_t *saved = NULL;
    return parse(bytes, state, &saved, why) && same_parameters(saved, parameters, why);
}

json_t *checkpoint_parameters(const buffer *bytes)
{
    checkpoint state SCOPED(checkpoint_clear) = {0};
    json_t *saved = NULL;
    fault ignored;
    if (parse(bytes, &state, &saved, &ignored) && saved)
        put_beginning(saved, &state);
    return saved;
}
