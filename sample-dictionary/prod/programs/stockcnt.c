/* Says whether a counted product must be ordered again. */
#include <stdio.h>

#include "stock.h"

int main(void)
{
    struct stock_count count = {"RP-12-3S", "Three-strand rope, 12 mm", "N", 40, 50, 1.85, "00412", 14};

    printf("stock_count %zu\n", sizeof count);
    if (count.prod_stock_qty <= count.prod_reord_qty)
        printf("order %s from vendor %s\n", count.prod_cd, count.vend_nbr);
    return 0;
}
