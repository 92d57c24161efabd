      * Customer master. VSAM KSDS HARBOR.CUST.MASTER, keyed by number.
       01  CUST-REC.
           05  CUST-NBR                PIC 9(7).
           05  CUST-NAME               PIC X(35).
           05  CUST-BILL-TO-NAME       PIC X(35).
           05  CUST-SHIP-TO-NAME       PIC X(35).
           05  CUST-BILLING-PLACE.
               10  CUST-STREET-ADDR    PIC X(30).
               10  CUST-CITY           PIC X(30).
               10  CUST-STATE-CD       PIC X(2).
               10  CUST-ZIP            PIC X(10).
      *    Office, mobile and harbor master, in that order.
           05  CUST-PHONE              PIC X(15) OCCURS 3 TIMES.
           05  CUST-EMAIL              PIC X(64).
           05  CUST-TYPE               PIC X(2).
               88  CUST-IS-TRADE       VALUE 'BY' 'CH' 'FI'.
               88  CUST-IS-PRIVATE     VALUE 'PO'.
           05  CUST-STATUS             PIC X.
               88  CUST-ACTIVE         VALUE 'A'.
               88  CUST-ON-HOLD        VALUE 'H'.
               88  CUST-CLOSED         VALUE 'C'.
           05  CUST-CREDIT-LIMIT       PIC S9(7)V99 COMP-3.
           05  CUST-CURR-BAL           PIC S9(9)V99 COMP-3.
           05  CUST-OPEN-DT            PIC X(10).
           05  FILLER                  PIC X(33).
