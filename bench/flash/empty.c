/* The image that is subtracted from the others. */
#include "board.h"

int main(void)
{
    return 0;
}
