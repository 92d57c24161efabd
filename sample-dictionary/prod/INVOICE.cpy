      * Open invoices, written by the nightly billing run.
       01  INV-REC.
           05  INV-NBR                 PIC 9(9).
           05  ORD-NBR                 PIC 9(9).
           05  CUST-NBR                PIC 9(7).
      *    Cut to fit the window of the envelope.
           05  CUST-BILL-TO-NAME       PIC X(30).
           05  INV-DT                  PIC X(10).
      *    YYMMDD
           05  INV-DUE-DT              PIC 9(6).
           05  INV-NET-AMT             PIC S9(9)V99 COMP-3.
           05  INV-TAX-AMT             PIC S9(9)V99 COMP-3.
           05  INV-TOT                 PIC S9(9)V99 COMP-3.
           05  INV-STATUS              PIC X.
               88  INV-UNPAID          VALUE 'U'.
               88  INV-PAID            VALUE 'P'.
               88  INV-WRITTEN-OFF     VALUE 'W'.
           05  FILLER                  PIC X(10).
