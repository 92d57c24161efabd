      * Extract for the spring catalog mailing.
      * Try F5 on each line: the dictionary knows most of these items.
       01  MAILING-REC.
           05  CUST-NO                 PIC 9(7).
           05  CST-NAME                PIC X(30).
           05  CUST-STREET-ADDR        PIC X(30).
           05  CUST-CITY               PIC X(30).
           05  CUST-STATE-CD           PIC X(2).
           05  CUST-ZIP                PIC 9(5).
           05  CUST-TELEX-NBR          PIC 9(8).
           05  CUST-CREDIT-LIMIT       PIC S9(5)V99 COMP-3.
      *    Waterline length in feet, to choose the anchor offer by.
           05  CUST-BOAT-LEN           PIC 9(3).
