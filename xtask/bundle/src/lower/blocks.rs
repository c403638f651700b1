//! The macros and items among a block's statements.

use std::collections::VecDeque;

use syn::parse::Parser;
use syn::{Block, Expr, ExprMacro, ItemMacro, Stmt, StmtMacro};

use super::Lowering;
use super::std_macros::is_debug_only;
use crate::library::is_thread_local;

impl Lowering<'_> {
    /// Expands the macros, and moves the items out to the library.
    pub(super) fn open(&mut self, statements: Vec<Stmt>) -> Vec<Stmt> {
        let (mut left, mut kept, outer) = (VecDeque::from(statements), Vec::new(), self.place.module);
        while let Some(statement) = left.pop_front() {
            match statement {
                Stmt::Item(item) => {
                    if self.place.module == outer {
                        self.place = self.library.open_block(&self.place);
                    }
                    self.library.collect(vec![item], &mut self.place);
                }
                Stmt::Macro(call) => {
                    self.statements_of(call).into_iter().rev().for_each(|it| left.push_front(it))
                }
                statement => kept.push(statement),
            }
        }
        // A call in braces needs no semicolon, but what it stands for may.
        for statement in kept.iter_mut().rev().skip(1) {
            match statement {
                Stmt::Expr(Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Unsafe(_), _) => {}
                Stmt::Expr(Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_), _) => {}
                Stmt::Expr(_, semicolon) => *semicolon = Some(Default::default()),
                _ => {}
            }
        }
        kept
    }

    fn statements_of(&mut self, StmtMacro { attrs, mac, semi_token }: StmtMacro) -> Vec<Stmt> {
        match self.expand(&mac, |tokens| Block::parse_within.parse2(tokens)) {
            Some(mut expansion) => {
                if let Some(Stmt::Expr(_, last) | Stmt::Macro(StmtMacro { semi_token: last, .. })) =
                    expansion.last_mut()
                {
                    *last = last.or(semi_token);
                }
                expansion
            }
            None if is_debug_only(&mac) => Vec::new(),
            None if is_thread_local(&mac) => {
                vec![Stmt::Item(ItemMacro { attrs, ident: None, mac, semi_token }.into())]
            }
            None => vec![Stmt::Expr(ExprMacro { attrs, mac }.into(), semi_token)],
        }
    }
}
