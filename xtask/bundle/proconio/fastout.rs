//! proconio's `#[fastout]`, which changes no type.

extern crate proc_macro;

use proc_macro::TokenStream;

#[proc_macro_attribute]
pub fn fastout(_: TokenStream, function: TokenStream) -> TokenStream {
    function
}
