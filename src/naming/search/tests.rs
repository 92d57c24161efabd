use super::*;
use crate::naming::starter;

const PARTIES: &str = "customer,vendor,employee,merchant,agent,beneficiary,supplier,patient";
const OF_PARTIES: &str = "name,identifier,number,first name,last name,middle name,birth date,\
    home phone,work phone,email address,street address,city,state code,zip code,country code,\
    status code,type code,tax identifier,bill to name,ship to name,bill to address,\
    ship to address,social security number,credit limit,credit score,contact name";
const PAPERS: &str = "account,invoice,order,loan,policy,claim,payment,shipment,transaction,card";
const OF_PAPERS: &str = "number,identifier,date,due date,open date,close date,effective date,\
    expiration date,amount,total amount,tax amount,discount amount,discount percent,balance,\
    current balance,interest rate,status code,type code,reason code,description,line count,\
    reference number,currency code,last update timestamp";

/// What was typed, and the element that was meant. Both lists are model-labelled.
const QUERIES: &str = "\
    cust name=customer name;cst nm=customer name;acct bal=account balance;\
    acct curr bal=account current balance;inv tot amt=invoice total amount;\
    emp dob=employee birth date;vend tax id=vendor tax identifier;ord no=order number;\
    pol eff dt=policy effective date;clm rsn cd=claim reason code;txn desc=transaction description;\
    CUST-FNAME=customer first name;loanIntRate=loan interest rate;emp ssn=employee social security number;\
    pmt ref num=payment reference number;custname=customer name;merch cntry=merchant country code;\
    name customer=customer name;balance account=account balance;date due invoice=invoice due date;\
    last name employee=employee last name;rate interest loan=loan interest rate;\
    amount tax order=order tax amount;zip vendor=vendor zip code;phone home patient=patient home phone;\
    exp date card=card expiration date;limit credit cust=customer credit limit;\
    name ship cust=customer ship to name;pct disc ord=order discount percent;\
    status shipment=shipment status code;email agent=agent email address;\
    count line inv=invoice line count;timestamp policy=policy last update timestamp;\
    custmer name=customer name;customer nmae=customer name;acount balance=account balance;\
    invoice totl amuont=invoice total amount;employe birth=employee birth date;\
    vendor adress street=vendor street address;polcy expiration=policy expiration date;\
    transcation amount=transaction amount;csut id=customer identifier;\
    benificiary name=beneficiary name;loan intrest=loan interest rate;suplier city=supplier city;\
    paymnet date=payment date;claim descripton=claim description;merchant staus=merchant status code;\
    account curren bal=account current balance;order effectv=order effective date";

fn names() -> Pages<Names> {
    let mut names = Names::default();
    for (primes, rests) in [(PARTIES, OF_PARTIES), (PAPERS, OF_PAPERS)] {
        for (prime, rest) in primes.split(',').flat_map(|a| rests.split(',').map(move |b| (a, b))) {
            names.push(&format!("{prime} {rest}"), "", Status::Standard);
        }
    }
    assert_eq!(names.rows.len(), 448);
    one_page(names)
}

fn one_page(names: Names) -> Pages<Names> {
    let mut pages = Pages::default();
    pages.put(0, names);
    pages
}

fn found<'a>(typed: &str, names: &'a Pages<Names>, vocabulary: &Vocabulary) -> Vec<&'a str> {
    Search::new(typed, names, vocabulary).best(5, |_, _| true).0
}

#[test]
fn the_element_that_was_meant_comes_first() {
    let (names, vocabulary) = (names(), starter::vocabulary());
    let queries: Vec<_> = QUERIES.split(';').filter_map(|query| query.split_once('=')).collect();
    let misses: Vec<_> = queries
        .iter()
        .map(|(typed, meant)| (typed, meant, found(typed, &names, &vocabulary)))
        .filter(|(_, meant, found)| found.first() != Some(meant))
        .collect();
    assert_eq!(queries.len(), 50);
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn guesses_do_not_crowd_sure_matches() {
    let mut names = Names::default();
    for name in ["customer ship to name", "customer game", "customer name", "customer bill to name"]
    {
        names.push(name, "", Status::Standard);
    }
    let vocabulary = starter::vocabulary();
    let names = one_page(names);
    let check = |typed, expected: &[&str]| assert_eq!(found(typed, &names, &vocabulary), expected);
    check("customer name", &["customer name", "customer bill to name", "customer ship to name"]);
    check("cust ga", &["customer game"]);
    check("customer zebra", &[]);
    check(
        "",
        &["customer bill to name", "customer game", "customer name", "customer ship to name"],
    );
}

#[test]
fn the_letters_that_were_meant_are_marked() {
    let (names, vocabulary) = (names(), starter::vocabulary());
    let check = |typed, name, expected: &[usize]| {
        assert_eq!(Search::new(typed, &names, &vocabulary).matched(name), expected);
    };
    check("da ", "loan date", &[5, 6]);
    check("dt loan", "loan due date", &[0, 1, 2, 3, 9, 10, 11, 12]);
    check("bnfcy", "beneficiary name", &[0, 2, 4, 6, 10]);
}

#[test]
fn a_page_that_is_replaced_leaves_no_element_behind() {
    let (mut pages, vocabulary) = (Pages::default(), starter::vocabulary());
    for (number, name) in [(0, "customer name"), (1, "vendor name"), (0, "customer number")] {
        let mut page = Names::default();
        page.push(name, "", Status::Standard);
        pages.put(number, page);
    }
    assert_eq!(found("name", &pages, &vocabulary), ["vendor name"]);
    assert_eq!(found("cust", &pages, &vocabulary), ["customer number"]);
}
