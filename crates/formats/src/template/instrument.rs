//! Rewrites a template so that all that can grow passes through a guard.
//!
//! | The template has | The engine gets |
//! | --- | --- |
//! | `a ~ b` | `a \|OPERATOR("~", b)` |
//! | `[a, b]`, `{a: b}` | `LITERAL(([a, b]))` |
//! | `a[1:]` | `SLICE((a[1:]))` |
//! | `f(*a)` | `f(*SPREAD(a))` |
//! | `{% tag %}text` | `{% tag %}{% if 4\|TEXT %}{% endif %}text` |
//!
//! Text is only ever inserted, and has no line break, so lines keep their numbers. An operator that
//! has become a filter is also safe from the compiler, which would work out `"a" * 10**8` at once.

use std::ops::Range;

use minijinja::Error;
use minijinja::machinery::ast::{BinOp, BinOpKind, Call, CallArg, Expr, Macro, Stmt};
use minijinja::machinery::{Span, Token, WhitespaceConfig, parse, tokenize};

use super::guards::{LITERAL, OPERATOR, SLICE, SPREAD, TEXT};

/// The insertions for one source, in its order.
#[derive(Debug)]
pub(super) struct Instrumented(Vec<Insertion>);

#[derive(Debug)]
struct Insertion {
    offset: usize,
    text: String,
    /// Where the expression starts that an error in `text` is about.
    origin: usize,
}

impl Instrumented {
    pub(super) fn new(name: &str, source: &str) -> Result<Self, Error> {
        let whitespace = WhitespaceConfig { keep_trailing_newline: true, ..Default::default() };
        let tree = parse(source, name, Default::default(), whitespace)?;
        let tokens: Vec<_> =
            tokenize(source, false, Default::default(), whitespace).collect::<Result<_, _>>()?;
        let mut walk = Walk { source, insertions: Vec::new() };
        let spread = spread_arguments(&tokens);
        spread.iter().for_each(|argument| walk.insert(argument.start, format!("{SPREAD}(")));
        walk.statement(&tree);
        spread.iter().for_each(|argument| walk.insert(argument.end, ")"));

        // The text from one tag to the next is written whenever the first is passed. A tag with no
        // text is charged too, so that no loop goes round without a look at the clock.
        let mut texts: Vec<(usize, usize)> = Vec::new();
        for token in tokens {
            match (token, texts.last_mut()) {
                ((Token::BlockEnd, span), _) => texts.push((range(span).start, 0)),
                ((Token::TemplateData(text), _), Some((_, bytes))) => *bytes += text.len(),
                _ => {}
            }
        }
        for (offset, bytes) in texts {
            walk.insert(offset, format!(" %}}{{% if {bytes}|{TEXT} %}}{{% endif "));
        }
        walk.insertions.sort_by_key(|insertion| insertion.offset);
        Ok(Self(walk.insertions))
    }

    /// The text that the engine gets for `source`.
    pub(super) fn apply(&self, source: &str) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for insertion in &self.0 {
            text.extend([&source[copied..insertion.offset], &insertion.text]);
            copied = insertion.offset;
        }
        text + &source[copied..]
    }

    /// The place in the source that stands for `place` in the engine's text.
    pub(super) fn original(&self, place: Range<usize>) -> Range<usize> {
        let locate = |position: usize, inside: fn(&Insertion) -> usize| {
            let mut inserted = 0;
            for insertion in &self.0 {
                match position.checked_sub(inserted + insertion.offset) {
                    None => break,
                    Some(into) if into < insertion.text.len() => return inside(insertion),
                    Some(_) => inserted += insertion.text.len(),
                }
            }
            position - inserted
        };
        locate(place.start, |insertion| insertion.origin)..locate(place.end, |insertion| {
            insertion.offset
        })
    }
}

fn range(span: Span) -> Range<usize> {
    span.start_offset as usize..span.end_offset as usize
}

/// Where each `a` of an `f(*a)` stands, with any parentheses around it, which the tree leaves out.
fn spread_arguments(tokens: &[(Token, Span)]) -> Vec<Range<usize>> {
    let argument = |index: usize| {
        let [(Token::ParenOpen | Token::Comma, _), (Token::Mul, star), rest @ ..] =
            &tokens[index..]
        else {
            return None;
        };
        let mut depth = 0;
        let (_, end) = rest.iter().find(|(token, _)| {
            match token {
                Token::ParenOpen | Token::BracketOpen | Token::BraceOpen => depth += 1,
                Token::ParenClose | Token::BracketClose | Token::BraceClose => depth -= 1,
                _ => {}
            }
            depth < 0 || depth == 0 && matches!(token, Token::Comma)
        })?;
        Some(range(*star).end..range(*end).start)
    };
    (0..tokens.len()).filter_map(argument).collect()
}

/// Where `expression` starts, but for parentheses around it. The parser's span of a suffix, a
/// filter or a comparison does not say.
fn start(expression: &Expr) -> usize {
    let first = match expression {
        Expr::GetAttr(node) => &node.expr,
        Expr::GetItem(node) => &node.expr,
        Expr::Slice(node) => &node.expr,
        Expr::Call(node) => &node.expr,
        Expr::Filter(node) if let Some(first) = &node.expr => first,
        _ => return range(expression.span()).start,
    };
    start(first).min(range(expression.span()).start)
}

/// Visits a template in the order of its source, which is the order of insertions at one offset.
struct Walk<'a> {
    source: &'a str,
    insertions: Vec<Insertion>,
}

impl Walk<'_> {
    fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.insertions.push(Insertion { offset, text: text.into(), origin: offset });
    }

    fn body(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Stmt) {
        let (expressions, bodies): (Vec<&Expr>, Vec<&[Stmt]>) = match statement {
            Stmt::Template(node) => (vec![], vec![&node.children]),
            Stmt::EmitExpr(node) => (vec![&node.expr], vec![]),
            Stmt::ForLoop(node) => (
                [&node.iter].into_iter().chain(&node.filter_expr).collect(),
                vec![&node.body, &node.else_body],
            ),
            Stmt::IfCond(node) => (vec![&node.expr], vec![&node.true_body, &node.false_body]),
            Stmt::WithBlock(node) => {
                (node.assignments.iter().map(|(_, value)| value).collect(), vec![&node.body])
            }
            Stmt::Set(node) => return self.assigned(&node.expr, range(node.span()).start),
            Stmt::SetBlock(node) => (node.filter.iter().collect(), vec![&node.body]),
            Stmt::AutoEscape(node) => (vec![&node.enabled], vec![&node.body]),
            Stmt::FilterBlock(node) => (vec![&node.filter], vec![&node.body]),
            Stmt::Block(node) => (vec![], vec![&node.body]),
            Stmt::Import(node) => (vec![&node.expr], vec![]),
            Stmt::FromImport(node) => (vec![&node.expr], vec![]),
            Stmt::Extends(node) => (vec![&node.name], vec![]),
            Stmt::Include(node) => (vec![&node.name], vec![]),
            Stmt::Macro(node) => return self.definition(node),
            Stmt::CallBlock(node) => {
                self.call(&node.call);
                return self.definition(&node.macro_decl);
            }
            Stmt::Do(node) => return self.call(&node.call),
            // Text, and `break` and `continue` if another crate turns them on.
            _ => return,
        };
        self.expressions(expressions);
        bodies.into_iter().for_each(|body| self.body(body));
    }

    /// The value of the `set` at `offset`. In `set a = b, c` the list's span starts only at `c`.
    fn assigned(&mut self, value: &Expr, offset: usize) {
        let span = range(value.span());
        match (value, self.source[offset..].find('=')) {
            (Expr::List(list), Some(sign))
                if list.items.first().is_some_and(|first| start(first) < span.start) =>
            {
                self.wrap(LITERAL, offset + sign + 1..span.end, &list.items);
            }
            _ => self.expression(value),
        }
    }

    fn definition(&mut self, definition: &Macro) {
        self.expressions(&definition.defaults);
        self.body(&definition.body);
    }

    fn call(&mut self, call: &Call) {
        self.expression(&call.expr);
        self.arguments(&call.args);
    }

    fn arguments(&mut self, arguments: &[CallArg]) {
        use CallArg::{Kwarg, KwargSplat, Pos, PosSplat};
        self.expressions(arguments.iter().map(|argument| match argument {
            Pos(value) | Kwarg(_, value) | PosSplat(value) | KwargSplat(value) => value,
        }));
    }

    fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr<'e>>) {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn expression(&mut self, expression: &Expr) {
        let span = range(expression.span());
        match expression {
            Expr::Var(_) | Expr::Const(_) => {}
            Expr::List(node) => self.wrap(LITERAL, span, &node.items),
            Expr::Map(node) => self.wrap(LITERAL, span, node.keys.iter().chain(&node.values)),
            Expr::Slice(node) => {
                let bounds = [&node.start, &node.stop, &node.step].into_iter().flatten();
                self.wrap(
                    SLICE,
                    start(expression)..span.end,
                    [&node.expr].into_iter().chain(bounds),
                );
            }
            Expr::BinOp(node) => self.operator(node, span.end),
            Expr::UnaryOp(node) => self.expression(&node.expr),
            Expr::Compare(node) => {
                self.expressions(
                    [&node.expr].into_iter().chain(node.ops.iter().map(|op| &op.expr)),
                );
            }
            Expr::IfExpr(node) => {
                self.expressions(
                    [&node.true_expr, &node.test_expr].into_iter().chain(&node.false_expr),
                );
            }
            Expr::Filter(node) => {
                self.expressions(&node.expr);
                self.arguments(&node.args);
            }
            Expr::Test(node) => {
                self.expression(&node.expr);
                self.arguments(&node.args);
            }
            Expr::GetAttr(node) => self.expression(&node.expr),
            Expr::GetItem(node) => self.expressions([&node.expr, &node.subscript_expr]),
            Expr::Call(node) => self.call(node),
        }
    }

    /// Makes `place`, which holds `parts`, the argument of the function `guard`.
    fn wrap<'e>(
        &mut self,
        guard: &str,
        place: Range<usize>,
        parts: impl IntoIterator<Item = &'e Expr<'e>>,
    ) {
        self.insert(place.start, format!(" {guard}(("));
        self.expressions(parts);
        self.insert(place.end, "))");
    }

    /// A filter binds tighter than any operator. It still takes all of the left operand, since the
    /// operators in that have become filters too.
    fn operator(&mut self, node: &BinOp, end: usize) {
        if matches!(node.op, BinOpKind::ScAnd | BinOpKind::ScOr) {
            return self.expressions([&node.left, &node.right]);
        }
        let after_left = &self.source[range(node.left.span()).end..];
        let rest = after_left.trim_start_matches(|c: char| c.is_whitespace() || c == ')');
        let width = match node.op {
            BinOpKind::In => rest.find("in").unwrap_or(0) + 2,
            BinOpKind::Eq | BinOpKind::Ne | BinOpKind::Lte | BinOpKind::Gte => 2,
            BinOpKind::FloorDiv | BinOpKind::Pow => 2,
            _ => 1,
        };
        let offset = self.source.len() - rest.len();
        self.expression(&node.left);
        let text = format!("|{OPERATOR}(\"");
        self.insertions.push(Insertion { offset, text, origin: start(&node.left) });
        self.insert(offset + width, "\", ");
        self.expression(&node.right);
        self.insert(end, ")");
    }
}
