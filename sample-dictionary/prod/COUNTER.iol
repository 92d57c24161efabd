! Counter sales, as the till in the shop writes them.
COUNTER_SALE: IOLIST \
    ORD_NBR:[NUM(9)], \
    CUST_NBR:[NUM(7)], \
    CUST_NAME$:[CHR(30)], \
    PROD_CD$:[CHR(8)], \
    ORD_LINE_QTY:[BCD(3)], \
    ORD_LINE_UNIT_PRICE:[BCD(5,2)], \
    PYMT_METHOD_CD$:[CHR(2)], \
    PYMT_AMT:[BCD(6,2)]
