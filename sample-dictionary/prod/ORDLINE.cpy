      * One line of an order. Copy it REPLACING ==:TAG:== BY a prefix.
       01  :TAG:-ORD-LINE-REC.
           05  :TAG:-ORD-NBR           PIC 9(9).
           05  :TAG:-ORD-LINE-NBR      PIC 9(3).
           05  :TAG:-PROD-CD           PIC X(8).
           05  :TAG:-ORD-LINE-QTY      PIC S9(5) COMP-3.
           05  :TAG:-ORD-LINE-UNIT-PRICE PIC S9(7)V99 COMP-3.
           05  :TAG:-ORD-LINE-DISC-PCT PIC S9(3)V99 COMP-3.
           05  :TAG:-ORD-LINE-EXTD-AMT PIC S9(9)V99 COMP-3.
           05  FILLER                  PIC X(3).
