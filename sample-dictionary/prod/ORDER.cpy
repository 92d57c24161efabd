      * Order header. Its lines follow it in the file: see ORDLINE.
       01  ORD-REC.
           05  ORD-NBR                 PIC 9(9).
           05  CUST-NBR                PIC 9(7).
           05  ORD-DT                  PIC X(10).
           05  ORD-STATUS              PIC X.
               88  ORD-OPEN            VALUE 'O'.
               88  ORD-PICKED          VALUE 'P'.
               88  ORD-SHIPPED         VALUE 'S'.
               88  ORD-CANCELLED       VALUE 'X'.
           05  ORD-CHNL-CD             PIC X.
           05  ORD-DLVRY-DT            PIC X(10).
           05  ORD-CMNT                PIC X(80).
           05  FILLER                  PIC X(2).
