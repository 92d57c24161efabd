//! Running a shared host: roles, the service, repairs and backups.
