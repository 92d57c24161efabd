      * Closed accounts, as written to tape each January since 1987.
       01  CUST-TAPE-REC.
           05  CUST-NO                 PIC 9(5).
           05  CUST-NM                 PIC X(25).
           05  CUST-CITY               PIC X(18).
           05  CUST-ZIP                PIC 9(5).
           05  CUST-OPEN-DT            PIC 9(6).
           05  FILLER                  PIC X(21).
