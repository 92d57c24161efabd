//! `role`, `grant`, `revoke` and `manage`.

use std::path::PathBuf;

use crate::cli::arguments::percentage;
use crate::cli::browse::describe;
use crate::cli::keyword;
use crate::cli::output::{Output, Report};
use crate::model::{DirectoryClass, Principal, Result, Role, UserName};
use crate::workspace::host::{ManageDirectory, RolesOf};
use crate::workspace::{Directory, Workspace};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List, give and take the roles of administrator and manager
    #[command(after_help = "Example:\n  ndd role add manager @leads")]
    Role {
        #[command(subcommand)]
        action: Option<RoleAction>,
        /// The roles at the DED that this IFD shares, rather than its own
        #[arg(long, global = true)]
        ded: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Let a user or a Unix group change a directory, or check its files out and in
    #[command(after_help = "Example:\n  ndd grant prod @payroll")]
    Grant(Writer),
    /// Take back what grant gave
    #[command(after_help = "Example:\n  ndd revoke prod @payroll")]
    Revoke(Writer),
    /// Set a directory's manager, compliance floor or class
    #[command(after_help = "Example:\n  ndd manage prod --floor 90")]
    Manage {
        /// A linked directory, or one of its subdirectories
        path: PathBuf,
        /// Who looks after it
        #[arg(long, value_name = "USER")]
        manager: Option<String>,
        /// Refuse a check-in that is less compliant; 0 takes the floor away
        #[arg(long, value_name = "PERCENT", value_parser = percentage)]
        floor: Option<f64>,
        /// For an administrator only
        #[arg(long, value_parser = keyword(DirectoryClass::ALL))]
        class: Option<DirectoryClass>,
        #[command(flatten)]
        report: Report,
    },
}

#[derive(clap::Subcommand)]
pub enum RoleAction {
    /// Show who has which role
    #[command(after_help = "Example:\n  ndd role list")]
    List,
    /// Give a role
    #[command(after_help = "Example:\n  ndd role add admin @dba")]
    Add(Holder),
    /// Take a role away
    #[command(after_help = "Example:\n  ndd role remove manager @leads")]
    Remove(Holder),
}

#[derive(clap::Args)]
pub struct Holder {
    #[arg(value_parser = keyword(Role::ALL))]
    role: Role,
    /// An account, or a Unix group with @ before it
    #[arg(value_name = "USER|@GROUP")]
    who: Principal,
}

#[derive(clap::Args)]
pub struct Writer {
    /// A linked directory, or one of its subdirectories
    path: PathBuf,
    /// An account, or a Unix group with @ before it
    #[arg(value_name = "USER|@GROUP")]
    who: Principal,
    #[command(flatten)]
    report: Report,
}

pub fn run(command: Command, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let set_writer = |Writer { path, who, report }, writes| {
        Ok((workspace.set_writer(&workspace.place(&path)?, who, writes)?, report))
    };
    let changed: Result<(Directory, Report)> = match command {
        Command::Role { action, ded, report } => {
            return role(
                action,
                if ded { RolesOf::Ded } else { RolesOf::Ifd },
                report,
                workspace,
                out,
            );
        }
        Command::Grant(writer) => set_writer(writer, true),
        Command::Revoke(writer) => set_writer(writer, false),
        Command::Manage { path, manager, floor, class, report } => {
            let change = ManageDirectory {
                path: workspace.place(&path)?,
                class,
                manager: manager.map(UserName::new),
                floor,
            };
            Ok((workspace.manage(change)?, report))
        }
    };
    let (directory, report) = changed?;
    out.report(report, &directory, |out| {
        out.line(format!("{}{}", directory.path, describe(&directory)))
    })
}

fn role(
    action: Option<RoleAction>,
    of: RolesOf,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    match action {
        Some(RoleAction::Add(Holder { role, who })) => workspace.set_role(of, who, role, true)?,
        Some(RoleAction::Remove(Holder { role, who })) => {
            workspace.set_role(of, who, role, false)?
        }
        Some(RoleAction::List) | None => {}
    }
    let roles = workspace.roles(of)?;
    out.report(report, &roles, |out| {
        let rows = [(Role::Administrator, &roles.administrators), (Role::Manager, &roles.managers)];
        let rows = rows.iter().flat_map(|(role, holders)| {
            holders.iter().map(move |who| [role.to_string(), who.to_string()])
        });
        out.table(["Role", "Holder"], rows)
    })
}
