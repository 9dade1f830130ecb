/* All of a C library that the archive may ask for. */
#include <stddef.h>

void *memmove(void *to, const void *from, size_t len)
{
    volatile char *out = to;
    const char *in = from;
    for (size_t done = 0; done < len; done++) {
        size_t place = out < in ? done : len - 1 - done;
        out[place] = in[place];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t len)
{
    return memmove(to, from, len);
}

void *memset(void *to, int value, size_t len)
{
    for (volatile char *out = to; len > 0; len--) {
        *out++ = (char)value;
    }
    return to;
}

int memcmp(const void *left, const void *right, size_t len)
{
    for (const unsigned char *a = left, *b = right; len > 0; len--, a++, b++) {
        if (*a != *b) {
            return *a - *b;
        }
    }
    return 0;
}
