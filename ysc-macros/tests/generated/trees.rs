use ysc_macros::grammar;
use ysc_runtime::typed::{Node, NodeKind};

grammar! {
    mod language;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        %left '+' '-'
        [<Start>] file: items=item*
        item: "let" NAME ['=' value=expr] ';' | @call(callee=NAME '(' arguments=[list<expr>] ')' ';') | ERROR ';'
        expr: @binary(left=expr op=('+' | '-') right=expr) | NUMBER | NAME
        list<x>: first=x rest=(',' x)*
    }
}

use language::ast::{Expr, Item};

fn show(expr: Expr<'_>) -> String {
    match expr {
        Expr::Binary(it) => {
            format!("({} {} {})", it.op().text(), show(it.left()), show(it.right()))
        }
        Expr::Number(token) | Expr::Name(token) => token.text().to_owned(),
    }
}

#[test]
fn a_grammar_without_actions_gives_a_type_for_each_rule() {
    let tree = language::parse("let a = 1 - b + 2;\nlet c;\nf(3, d);").unwrap();
    let items: Vec<Item<'_>> = tree.root().items().collect();
    let [Item::Let(a), Item::Let(c), Item::Call(call)] = items[..] else { panic!("{tree:?}") };
    assert_eq!((a.name().text(), show(a.value().unwrap())), ("a", "(+ (- 1 b) 2)".into()));
    assert_eq!((c.span(), c.value().is_none()), (19..25, true));
    let arguments = call.arguments().unwrap();
    assert_eq!(
        (show(arguments.first()), arguments.rest().map(show).collect()),
        ("3".into(), vec!["d".to_owned()])
    );
    assert_eq!(call.node().label(), Some("call"));
}

#[test]
fn the_untyped_tree_has_rules_and_tokens_as_written() {
    let tree = language::parse("f(1 + 2);").unwrap();
    let expected = r#"(file (item "f" "(" (list<expr> (expr (expr "1") "+" (expr "2"))) ")" ";"))"#;
    assert_eq!(tree.untyped().to_string(), expected);
}

#[test]
fn the_leaves_keep_comments_and_spaces() {
    let tree = language::parse("# top\nlet  a; # end").unwrap();
    let leaves = tree.root().node().descendants().filter(|node| node.kind() != NodeKind::Rule);
    let texts: Vec<&str> = leaves.map(Node::text).collect();
    assert_eq!(texts, ["# top", "\n", "let", "  ", "a", ";", " ", "# end"]);
}

#[test]
fn a_partial_tree_is_typed_too() {
    let recovered = language::FileParser::new().parse_recovering("let 1 ?; let a;");
    let tree = recovered.value.unwrap();
    let Some(Item::Error(wrong)) = tree.root().items().next() else { panic!("{tree:?}") };
    assert_eq!((wrong.error().kind(), wrong.error().text()), (NodeKind::Error, "let 1 ?"));
    assert_eq!((tree.root().items().len(), recovered.errors.len()), (2, 2));
}

grammar! {
    mod awkward;
    literals_only;
    grammar {
        [<Start>] self: type | option | result
        type: 'a' node=option span=vec text=result
        option: 'b' | 'c' self
        result: 'd' | view | 'e' | 'e' 'e'
        view: 'f' r=(vec | 'g')+
        vec: 'h' | token
        token: 'i' | 'j' any_token_except<'a'>
    }
}

#[test]
fn any_name_of_a_rule_gives_a_type() {
    let tree = awkward::parse("a b j b f g h").unwrap();
    let awkward::ast::TheSelf::Type(root) = tree.root() else { panic!("{tree:?}") };
    assert_eq!((root.span2().text(), root.text2().text()), ("j b", "f g h"));
}
