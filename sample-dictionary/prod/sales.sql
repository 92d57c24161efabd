-- The reporting database, loaded each night from the master files.

CREATE TABLE CUSTOMER (
    CUST_NBR            DECIMAL(7)      NOT NULL,
    CUST_NAME           CHAR(35)        NOT NULL,
    CUST_CITY           CHAR(30),
    CUST_STATE_CD       CHAR(2),
    CUST_EMAIL          VARCHAR(80),
    CUST_TYPE           CHAR(2),
    CUST_STATUS         CHAR(1)         NOT NULL,
    CUST_CREDIT_LIMIT   DECIMAL(9,2),
    CUST_OPEN_DT        DATE,
    PRIMARY KEY (CUST_NBR)
);

CREATE TABLE INVOICE (
    INV_NBR             DECIMAL(9)      NOT NULL,
    ORD_NBR             DECIMAL(9)      NOT NULL,
    CUST_NBR            DECIMAL(7)      NOT NULL REFERENCES CUSTOMER (CUST_NBR),
    INV_DT              DATE            NOT NULL,
    INV_DUE_DT          DATE,
    INV_TOT             DECIMAL(11,2),
    INV_STATUS          CHAR(1),
    PRIMARY KEY (INV_NBR)
);

CREATE TABLE PAYMENT (
    PYMT_NBR            DECIMAL(9)      NOT NULL,
    INV_NBR             DECIMAL(9)      NOT NULL REFERENCES INVOICE (INV_NBR),
    PYMT_DT             DATE            NOT NULL,
    PYMT_AMT            DECIMAL(11,2)   NOT NULL,
    PYMT_METHOD_CD      CHAR(2),
    PRIMARY KEY (PYMT_NBR)
);
