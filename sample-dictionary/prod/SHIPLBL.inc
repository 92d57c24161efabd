 /* What is printed on a parcel's label. */
 DCL 1 LABEL_REC,
       5 CUST_NAME             CHAR(35),
       5 CUST_SHIP_TO_NAME     CHAR(35),
       5 CUST_STREET_ADDR      CHAR(30),
       5 CUST_CITY             CHAR(24),   /* the label is narrow */
       5 CUST_STATE_CD         CHAR(2),
       5 CUST_ZIP              CHAR(10),
       5 PROD_HAZ_IND          CHAR(1);
