      * Product master. VSAM KSDS HARBOR.PROD.MASTER, keyed by code.
       01  PROD-REC.
           05  PROD-CD                 PIC X(8).
           05  PROD-DESC               PIC X(50).
           05  PROD-CAT-CD             PIC X(4).
           05  PROD-LIST-PRICE         PIC S9(7)V99 COMP-3.
           05  PROD-LAST-PRICE         PIC S9(7)V99 COMP-3.
           05  PROD-UNIT-CST           PIC S9(7)V99 COMP-3.
           05  PROD-WGT                PIC S9(4)V999 COMP-3.
           05  PROD-HAZ-IND            PIC X.
               88  PROD-HAZARDOUS      VALUE 'Y'.
           05  PROD-STOCK-QTY          PIC S9(7) COMP-3.
           05  PROD-REORD-QTY          PIC S9(7) COMP-3.
           05  VEND-NBR                PIC 9(5).
           05  FILLER                  PIC X(5).
