 /* A shipment, as the dock records it. */
 DCL 1 SHPMT_REC,
       5 SHPMT_NBR             PIC '(9)9',
       5 ORD_NBR               PIC '(9)9',
       5 SHPMT_DT              CHAR(10),
       5 SHPMT_CARR_CD         CHAR(4),
       5 SHPMT_TRKG_ID         CHAR(20),
       5 SHPMT_WGT             FIXED DEC(9,3),
       5 SHPMT_FRT_AMT         FIXED DEC(7,2);
