/* From the bytes of a text file, as any editor or spreadsheet saves them, to text. */
#ifndef SUPPORT_DECODE_H
#define SUPPORT_DECODE_H

#include "support/input.h"

/* UTF-8 with LF line ends, from any Unicode encoding. The bytes of a legacy code page pass through.
 * `if_binary` ends the message for a file that is no text. */
bool decode_text(const buffer *bytes, buffer *text, const char *if_binary, fault *why);

/* As input_open, with a decoded copy in place of a file that is not plain UTF-8 in lines of LF or
 * CR LF. On failure too, the caller clears the input. */
bool input_open_text(input *in, const char *path, fault *why);

#endif
