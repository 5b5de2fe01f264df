//! Reads declarations, and the heads and attributes of rules.

use super::code::outer_signs;
use super::{Node, Pair, Reader};
use crate::report::{Stop, suggestion};
use crate::syntax::{
    Alternative, Context, Declaration, Keyword, Marks, Role, Rule, TokenDeclaration, TokenUse,
    is_token_name,
};
use crate::{Associativity, Parameter, Setting};

const RULE_ATTRIBUTES: [&str; 7] =
    ["Start", "Label", "Skim", "Reserved", "Extend", "Override", "Context"];

fn children<'p>(pair: &Pair<'p>, node: Node) -> impl Iterator<Item = Pair<'p>> + use<'p> {
    pair.clone().into_inner().filter(move |child| child.as_rule() == node)
}

fn child<'p>(pair: &Pair<'p>, node: Node) -> Pair<'p> {
    children(pair, node).next().expect("yard.pest requires this part")
}

impl Reader<'_> {
    pub(super) fn declaration(&mut self, pair: Pair<'_>) -> Result<(), Stop> {
        let declaration = match pair.as_rule() {
            Node::rule => {
                let mut rule = self.head(child(&pair, Node::head));
                rule.alternatives = match children(&pair, Node::choice).next() {
                    Some(choice) => self.choice(choice, 0)?,
                    None => vec![Alternative::empty(rule.name.span)],
                };
                Declaration::Rule(Box::new(rule))
            }
            Node::header => Declaration::Code(self.inside(&pair, 1, 1)),
            Node::include => Declaration::Include(self.inside(&child(&pair, Node::string), 1, 1)),
            Node::module => self.module(&pair),
            Node::open => {
                Declaration::Open(children(&pair, Node::name).map(|it| self.name(&it)).collect())
            }
            Node::options => Declaration::Options(
                children(&pair, Node::setting).map(|it| self.setting(&it)).collect(),
            ),
            Node::level => {
                let associativity = match &self.text[self.span_at(0).range()] {
                    "%left" => Associativity::Left,
                    "%right" => Associativity::Right,
                    "%nonassoc" => Associativity::NonAssociative,
                    _ => Associativity::Unspecified,
                };
                let (tokens, span) = (self.tokens(&pair), self.span(&pair));
                Declaration::Tokens(TokenDeclaration::Level { associativity, tokens, span })
            }
            Node::labels => {
                let label = self.unquoted(&child(&pair, Node::string));
                Declaration::Tokens(TokenDeclaration::Label { label, tokens: self.tokens(&pair) })
            }
            _ => {
                children(&pair, Node::payload).for_each(|entry| self.payload(&entry));
                return Ok(());
            }
        };
        self.declarations.push(declaration);
        Ok(())
    }

    pub(super) fn rule_without_body(&mut self, head: Pair<'_>) {
        if !is_token_name(self.written(&child(&head, Node::name))) {
            let rule = self.head(head);
            self.declarations.push(Declaration::Rule(Box::new(rule)));
        }
    }

    fn tokens(&mut self, pair: &Pair<'_>) -> Vec<TokenUse> {
        children(pair, Node::token).map(|token| self.token(&token)).collect()
    }

    fn setting(&self, pair: &Pair<'_>) -> Setting {
        let value = child(pair, Node::value);
        let quote = usize::from(value.as_str() == "s");
        Setting {
            name: self.name(&child(pair, Node::name)),
            value: self.inside(&value, quote, quote),
        }
    }

    fn payload(&mut self, pair: &Pair<'_>) {
        let name = self.name(&child(pair, Node::name));
        let payload = children(pair, Node::rust_type).next().map(|it| self.declared_type(&it));
        if is_token_name(&name.text) || name.text == "_" {
            self.declarations
                .push(Declaration::Tokens(TokenDeclaration::Payload { name, payload }));
        } else {
            self.report.error("the name of a token begins with a capital letter", name.span);
        }
    }

    fn module(&mut self, pair: &Pair<'_>) -> Declaration {
        let mut all_public = false;
        for attribute in children(&child(pair, Node::attributes), Node::attribute) {
            if self.written(&attribute) == "AllPublic" {
                all_public = true;
            } else {
                self.report
                    .error("the only attribute of a module is `AllPublic`", self.span(&attribute));
            }
        }
        Declaration::Module { name: self.name(&child(pair, Node::name)), all_public }
    }

    fn head(&mut self, pair: Pair<'_>) -> Rule {
        let mut rule = Rule {
            name: self.name(&child(&pair, Node::name)),
            marks: Marks::default(),
            template: Vec::new(),
            parameters: Vec::new(),
            declared_type: None,
            alternatives: Vec::new(),
        };
        if is_token_name(&rule.name.text) {
            let message = format!("`{}` is the name of a token, not of a rule", rule.name.text);
            self.report.advise(message, rule.name.span, "a rule's name begins with a small letter");
        }
        for part in pair.into_inner() {
            match part.as_rule() {
                Node::attributes => {
                    children(&part, Node::attribute)
                        .for_each(|it| self.attribute(&it, &mut rule.marks));
                }
                Node::modifier => match self.written(&part) {
                    "inline" => rule.marks.inline = true,
                    word => {
                        if rule.marks.public.replace(word == "public").is_some() {
                            self.report
                                .error("a rule is either public or private", self.span(&part));
                        }
                    }
                },
                Node::template => {
                    rule.template = children(&part, Node::name).map(|it| self.name(&it)).collect();
                }
                Node::l_attributes => self.parameters(&part, &mut rule.parameters),
                Node::rust_type => rule.declared_type = Some(self.declared_type(&part)),
                _ => {}
            }
        }
        rule
    }

    /// Splits `<<pattern: Type, …>>`.
    fn parameters(&self, pair: &Pair<'_>, parameters: &mut Vec<Parameter>) {
        let range = self.inside(pair, 2, 2).span.range();
        let (mut start, mut colon) = (range.start, None);
        for (sign, at) in outer_signs(&self.text[..range.end], start).chain([(b',', range.end)]) {
            if sign == b':' {
                colon = colon.or(Some(at));
            } else if sign == b',' {
                let pattern = self.trimmed(start..colon.unwrap_or(at));
                let declared_type = colon.take().map(|colon| self.trimmed(colon + 1..at));
                if !pattern.text.is_empty() {
                    parameters.push(Parameter { pattern, declared_type });
                }
                start = at + 1;
            }
        }
    }

    fn attribute(&mut self, pair: &Pair<'_>, marks: &mut Marks) {
        let (name, span) = (self.written(&child(pair, Node::name)), self.span(pair));
        let arguments: Vec<Pair<'_>> = children(pair, Node::token).collect();
        let repeated = match (name, &arguments[..]) {
            ("Start", []) => std::mem::replace(&mut marks.start, true),
            ("Reserved", []) => std::mem::replace(&mut marks.reserved, true),
            ("Skim", []) => std::mem::replace(&mut marks.skimmed, true),
            ("Extend", []) => std::mem::replace(&mut marks.role, Role::Extend) != Role::Define,
            ("Override", []) => std::mem::replace(&mut marks.role, Role::Override) != Role::Define,
            ("Label", [text]) if text.as_str() == "s" => {
                marks.label.replace(self.unquoted(text)).is_some()
            }
            ("Label", _) => {
                return self
                    .report
                    .error("a label is written `[<Label(\"an expression\")>]`", span);
            }
            ("Context", _) => marks.context.replace(self.context(&arguments)).is_some(),
            _ if RULE_ATTRIBUTES.contains(&name) => {
                return self.report.error(format!("`{name}` takes no arguments"), span);
            }
            _ => {
                let note = suggestion(name, RULE_ATTRIBUTES.into_iter()).unwrap_or_else(|| {
                    format!("the attributes are {}", RULE_ATTRIBUTES.join(", "))
                });
                return self.report.advise(
                    format!("`{name}` is not an attribute of rules"),
                    span,
                    note,
                );
            }
        };
        if repeated {
            self.report.error("this repeats or contradicts an earlier attribute", span);
        }
    }

    /// Reads `soft 'from' 'select' as IDENT`, any number of times.
    fn context(&mut self, arguments: &[Pair<'_>]) -> Context {
        let (mut keywords, mut waiting) = (Vec::new(), Vec::new());
        let mut rest = arguments.iter();
        let mut unfinished = None;
        while let Some(argument) = rest.next() {
            unfinished = Some(self.span(argument));
            match self.written(argument) {
                "as" => {
                    let Some(word) = rest.next().filter(|_| !waiting.is_empty()) else { break };
                    let word = self.token(word);
                    let keyword = |(token, soft)| Keyword { token, soft, word: word.clone() };
                    keywords.extend(waiting.drain(..).map(keyword));
                    unfinished = None;
                }
                "soft" => waiting.extend(rest.next().map(|token| (self.token(token), true))),
                _ => waiting.push((self.token(argument), false)),
            }
        }
        if let Some(span) = unfinished {
            let message =
                "a context lists its keywords, then `as` and the token that they are outside";
            self.report.advise(message, span, "for example: [<Context('begin' 'end' as IDENT)>]");
        }
        Context { keywords }
    }
}
