//! Reading pxplus.
