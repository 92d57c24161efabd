      * An order from the web shop, before it is checked.
       01  WS-WEB-ORDER.
           05  WS-ORD-NBR              PIC 9(9).
           05  WS-CUST-NBR             PIC X(7).
           05  WS-CUST-EMAIL           PIC X(64).
           05  WS-ORDER-DATE           PIC X(10).
           05  WS-ORD-CPN-CD           PIC X(12).
           05  WS-BASKET               OCCURS 20 TIMES.
               10  WS-PROD-CD          PIC X(8).
               10  WS-ORD-LINE-QTY     PIC S9(5) COMP-3.
               10  WS-PROD-LST-PRICE   PIC S9(7)V99 COMP-3.
