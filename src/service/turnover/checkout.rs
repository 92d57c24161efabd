//! Taking a production file, and giving it up.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::production::ProductionFile;
use super::{Checkout, Content, Drift};
use crate::ifd::support;
use crate::model::{Error, IfdPath, Principal, Result, Topic};
use crate::service::{Access, Context, Home, Request, Right, check_direct_change, required_reason};

/// The holder may ask again, for another copy or with another change id.
#[derive(Serialize, Deserialize)]
pub struct CheckOut {
    pub path: IfdPath,
    /// Where the client will put the copy.
    pub copy: PathBuf,
    /// The same, if it is in the IFD.
    pub copy_place: Option<IfdPath>,
    pub change: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct HandedOut {
    pub checkout: Checkout,
    pub content: Content,
    pub was_held: bool,
    pub drift: Option<Drift>,
}

impl Request for CheckOut {
    const NAME: &'static str = "check-out";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = HandedOut;

    fn needs(&self) -> Right {
        Right::Writer(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<HandedOut> {
        let mut file = ProductionFile::open(context, &self.path)?;
        let mut content = file.existing()?.clone();
        file.check_free(Some(context))?;
        // Working on what was found makes it part of production, which is the manager's to decide.
        if let Some(drift) = file.drift()
            && Right::Manager(self.path.clone())
                .check(context.caller, &context.ifd.tree, context.ded)
                .is_err()
        {
            let (path, manager) = (&self.path, &file.directory.manager);
            return Err(Error::refused(format!("{path} was {drift} outside ndd"))
                .hint(format!("ask {manager} to keep that with 'ndd accept', or to undo it")));
        }
        let drift = file.keep_and_report_drift(context)?;
        let held = file.checkout.as_ref();
        let checkout = Checkout {
            path: self.path,
            user: context.caller.user.clone(),
            at: held.map_or(context.now, |held| held.at),
            change: self.change.or_else(|| held?.change.clone()),
            copy: self.copy,
            base: file.versions.len() as u32,
        };
        context.ded.save_checkout(&checkout)?;
        context.record(Topic::File, &checkout.path, "checked out", checkout.change.as_deref())?;
        let header = &mut content.support.header;
        (header.checked_out_by, header.checked_out) =
            (Some(checkout.user.clone()), Some(checkout.at));
        support::stage(context.journal, &file.path, &content.support)?;
        if let Some(copy) = &self.copy_place {
            check_direct_change(context.caller, &context.ifd.tree, copy)?;
            if copy.name() != checkout.path.name() || context.ifd.on_disk(copy).is_dir() {
                return Err(Error::refused(format!(
                    "{copy} cannot be a copy of {}",
                    checkout.path
                )));
            }
            // So that the copy is audited as its original is.
            context.ded.copy_waivers(context.origin, &checkout.path, copy)?;
        }
        Ok(HandedOut { was_held: held.is_some(), checkout, content, drift })
    }
}

#[derive(Serialize, Deserialize)]
pub struct CancelCheckout {
    pub path: IfdPath,
}

impl Request for CancelCheckout {
    const NAME: &'static str = "cancel-checkout";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Checkout;

    fn needs(&self) -> Right {
        Right::Holder(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<Checkout> {
        context.record(Topic::File, &self.path, "cancelled the check-out", None)?;
        release(context, &self.path)
    }
}

#[derive(Serialize, Deserialize)]
pub struct BreakCheckout {
    pub path: IfdPath,
    pub reason: String,
}

impl Request for BreakCheckout {
    const NAME: &'static str = "break-checkout";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Checkout;

    fn needs(&self) -> Right {
        Right::Manager(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<Checkout> {
        let (path, reason) = (&self.path, required_reason(&self.reason)?);
        let broken = release(context, path)?;
        context.record(
            Topic::File,
            path,
            format!("broke the check-out of {}", broken.user),
            Some(reason),
        )?;
        let body = format!("{reason}\n\nYour copy stays at {}.", broken.copy.display());
        context.notify(
            [Principal::User(broken.user.clone())],
            format!("Your check-out of {path} was broken by {}", context.caller.user),
            body,
        )?;
        Ok(broken)
    }
}

fn release(context: &mut Context, path: &IfdPath) -> Result<Checkout> {
    let file = ProductionFile::open(context, path)?;
    let checkout = file.checkout.ok_or_else(|| {
        Error::refused(format!("{path} is not checked out")).hint("see what is with: ndd checkouts")
    })?;
    context.ded.remove_checkout(path)?;
    if let Some(Content { mut support, .. }) = file.on_disk {
        (support.header.checked_out_by, support.header.checked_out) = (None, None);
        support::stage(context.journal, &file.path, &support)?;
    }
    Ok(checkout)
}

#[derive(Serialize, Deserialize)]
pub struct ListCheckouts {
    pub within: IfdPath,
}

impl Request for ListCheckouts {
    const NAME: &'static str = "list-checkouts";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Checkout>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Checkout>> {
        context.ded.checkouts(&self.within)
    }
}

/// Lets waivers, and the caller's check-outs, follow what they have moved.
#[derive(Serialize, Deserialize)]
pub struct FollowMove {
    pub from: IfdPath,
    pub to: IfdPath,
}

impl Request for FollowMove {
    const NAME: &'static str = "follow-move";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::Writer(self.from.clone())
    }

    fn run(self, Context { caller, ifd, ded, origin, .. }: &mut Context) -> Result<()> {
        let Self { from, to } = &self;
        [from, to]
            .into_iter()
            .try_for_each(|place| check_direct_change(caller, &ifd.tree, place))?;
        let (old, new) = (ifd.on_disk(from), ifd.on_disk(to));
        let is_governed = ifd.tree.directories.iter().any(|entry| entry.path.is_within(to));
        if old.exists() || !new.exists() || is_governed {
            return Err(Error::refused(format!("{from} has not been moved to {to}")));
        }
        for held in
            ded.checkouts(&IfdPath::default())?.into_iter().filter(|held| held.user == caller.user)
        {
            if let Ok(below) = held.copy.strip_prefix(&old) {
                let copy = new.components().chain(below.components()).collect();
                ded.save_checkout(&Checkout { copy, ..held })?;
            }
        }
        ded.move_path_links(origin, from, to)?;
        ded.move_waivers(origin, from, to)
    }
}
