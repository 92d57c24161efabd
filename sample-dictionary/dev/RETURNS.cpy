      * Goods sent back. Unfinished: nothing copies it yet.
       01  RETURN-REC.
           05  INV-NBR                 PIC 9(9).
           05  PROD-CD                 PIC X(8).
           05  RTN-QTY                 PIC S9(5 COMP-3.
           05  RTN-RSN-CD              PIC X(2).
           05  PYMT-AMT                PIC S9(9)V99 COMP-3.
