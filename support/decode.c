#include "support/decode.h"

#include "support/scoped.h"
#include "support/temporary.h"
#include "support/text.h"

#include <iconv.h>
#include <string.h>

enum {
    HEAD = 1 << 14,
    END_OF_FILE = 0x1a /* as DOS wrote it */
};

static bool starts_with(const buffer *bytes, const char *mark, size_t length)
{
    return bytes->length >= length && memcmp(bytes->data, mark, length) == 0;
}

/* NULL for one byte to a character. Without a mark, UTF-16 shows by its zero bytes. */
static const char *wide_encoding(const buffer *bytes)
{
    if (starts_with(bytes, "\xff\xfe\0\0", 4) || starts_with(bytes, "\0\0\xfe\xff", 4))
        return "UTF-32";
    if (starts_with(bytes, "\xff\xfe", 2) || starts_with(bytes, "\xfe\xff", 2))
        return "UTF-16";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < bytes->length; i++)
        zeros[i % 2] += bytes->data[i] == '\0';
    if (zeros[0] + zeros[1] < bytes->length / 4 || (zeros[0] > 0) == (zeros[1] > 0))
        return NULL;
    return zeros[1] > 0 ? "UTF-16LE" : "UTF-16BE";
}

static bool convert(const buffer *bytes, const char *encoding, buffer *text, fault *why)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(why, "this system cannot decode %s; save the file as UTF-8", encoding);
    size_t unread = bytes->length, room = 2 * unread;
    char *from = bytes->data, *to = buffer_extend(text, room);
    size_t status = iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    text->length -= room;
    return status != (size_t)-1 ||
           FAIL(why, "not valid %s at byte %zu", encoding, bytes->length - unread);
}

/* The ASCII that a character stands for: itself for most, and -1 for one to drop. */
static int plain_form(uint32_t code, char next)
{
    if (code == '\r')
        return next == '\n' ? -1 : '\n';
    if (code == 0xfeff || code == 0x200b || (code == END_OF_FILE && next == '\0'))
        return -1;
    return code == '\f' ? ' ' : (int)code;
}

bool decode_text(const buffer *bytes, buffer *text, const char *if_binary, fault *why)
{
    const char *encoding = wide_encoding(bytes);
    if (!encoding)
        buffer_add(text, bytes->data, bytes->length);
    else if (!convert(bytes, encoding, text, why))
        return false;
    char *to = text->data, *end = to + text->length;
    *end = '\0';
    for (const char *from = to; from < end;) {
        uint32_t code;
        int length = utf8_decode(from, end - from, &code);
        length += length == 0;
        int plain = plain_form(code, from[length]);
        if (plain >= 0 && plain < ' ' && plain != '\n' && plain != '\t')
            return FAIL(why, "binary data of no known format; %s", if_binary);
        if (plain == (int)code)
            to = (char *)memmove(to, from, length) + length;
        else if (plain >= 0)
            *to++ = (char)plain;
        from += length;
    }
    *to = '\0';
    text->length = to - text->data;
    return true;
}

/* A text that needs no decoding stays in its file, however long it is. */
bool input_open_text(input *in, const char *path, fault *why)
{
    SCOPED(buffer_clear) buffer bytes = {0}, text = {0};
    char last = '\0';
    if (!input_open(in, path, why))
        return false;
    size_t head = in->size < HEAD ? in->size : HEAD;
    if (!input_read(in, 0, buffer_extend(&bytes, head), head, why) ||
        (head > 0 && !input_read(in, in->size - 1, &last, 1, why)))
        return false;
    const char *line_end = strchr(bytes.data, '\r');
    if (!wide_encoding(&bytes) && last != END_OF_FILE && (!line_end || line_end[1] == '\n'))
        return true;
    bytes.length = 0;
    if (!input_read_all(in, &bytes, why) || !decode_text(&bytes, &text, "expected text", why))
        return false;
    input_clear(in);
    if (!(in->stream = open_temporary(NULL, why)))
        return false;
    in->size = fwrite(text.data, 1, text.length, in->stream);
    return flush_temporary(in->stream, why);
}
