/* What the warehouse's scanners send after counting a shelf. */
#ifndef STOCK_H
#define STOCK_H

struct stock_count {
    char   prod_cd[9];
    char   prod_desc[41];   /* the scanner's display is narrow */
    char   prod_haz_ind[2];
    long   prod_stock_qty;
    long   prod_reord_qty;
    double prod_unit_cost;
    char   vend_nbr[6];
    short  vend_lead_days;
};

#endif
