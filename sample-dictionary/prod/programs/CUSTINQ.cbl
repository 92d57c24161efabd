      * Customer inquiry: shows one customer and the credit left.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. CUSTINQ.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY CUST.
       01  WS-CUST-CURR-BAL            PIC S9(9)V99 COMP-3.
       PROCEDURE DIVISION.
           DISPLAY 'CUST-REC ' FUNCTION LENGTH(CUST-REC)
           INITIALIZE CUST-REC
           MOVE 'Gull Rock Boatyard' TO CUST-NAME
           SET CUST-ACTIVE TO TRUE
           MOVE 5000 TO CUST-CREDIT-LIMIT
           MOVE CUST-CURR-BAL TO WS-CUST-CURR-BAL
           IF CUST-ACTIVE AND WS-CUST-CURR-BAL < CUST-CREDIT-LIMIT
               DISPLAY FUNCTION TRIM(CUST-NAME) ' may order'
           END-IF
           GOBACK.
