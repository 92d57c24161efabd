-- For the buyers' new reorder report.

CREATE TABLE vendor (
    vendor_number       DECIMAL(5)      NOT NULL PRIMARY KEY,
    vendor_name         CHAR(35)        NOT NULL,
    vend_phone          CHAR(15),
    vend_terms_cd       CHAR(3),
    vend_lead_days      INTEGER
);
