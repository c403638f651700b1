use proc_macro2::{Ident, TokenStream, TokenTree};

use super::{Macro, same_variable};

fn expand(rules: &str, arguments: &str) -> Option<TokenStream> {
    Macro::new(rules.parse().unwrap(), "home".to_owned(), false).expand(arguments.parse().unwrap())
}

fn text(rules: &str, arguments: &str) -> String {
    expand(rules, arguments).unwrap().to_string().replace(' ', "")
}

#[test]
fn takes_the_first_rule_that_matches() {
    let rules = "(@one $a:ident) => { one }; ($a:lifetime) => { life }; ($a:ty) => { $crate::ty };";
    assert_eq!(text(rules, "@one x"), "one");
    assert_eq!(text(rules, "'a"), "life");
    assert_eq!(text(rules, "Map<K, V>"), "home::ty");
    assert!(expand(rules, "@two x").is_none());
}

#[test]
fn repeats_at_every_depth() {
    let rules = "($f:ident: $($name:ident [$($n:literal)*]),* $(,)?) => { $($name = $($f($n))-*;)* };";
    assert_eq!(text(rules, "f: a [1 2], b [3],"), "a=f(1)-f(2);b=f(3);");
    assert_eq!(text(rules, "f:"), "");
}

#[test]
fn counts_an_operator_or_a_lifetime_as_one_tree() {
    assert_eq!(text("($($t:tt)*) => { $([$t])* };", "a::b 'c => d"), "[a][::][b]['c][=>][d]");
}

#[test]
fn keeps_an_expression_in_one_piece() {
    let product: syn::ExprBinary = syn::parse2(expand("($e:expr) => { $e * 2 };", "1 + 3").unwrap()).unwrap();
    assert!(matches!(product.op, syn::BinOp::Mul(_)));
}

#[test]
fn tells_its_own_variables_from_the_callers() {
    let words = expand("($v:ident) => { x x $v };", "x").unwrap().into_iter();
    let words: Vec<Ident> =
        words.filter_map(|tree| if let TokenTree::Ident(word) = tree { Some(word) } else { None }).collect();
    assert!(same_variable(&words[0], &words[1]));
    assert!(!same_variable(&words[0], &words[2]));
}
