//! Code that sets what C sees (`c`, `declared`) against what Rust has (`rust`).

use quote::quote;

pub fn checks(file: &syn::File) -> String {
    let (mut layouts, mut names) = (Vec::new(), Vec::new());
    for item in &file.items {
        match item {
            syn::Item::Struct(item) if !crate::is_incomplete(item) => layouts.push(layout(item)),
            syn::Item::Const(syn::ItemConst { ident, .. }) if ident != "_" => names.push(ident),
            _ => {}
        }
    }
    let signatures = crate::functions(file).filter(|function| !is_platforms(&function.ident)).map(|function| {
        let (name, arguments) = (&function.ident, function.inputs.iter().map(|_| quote!(_)));
        quote! {{
            let both: [unsafe extern "C" fn(#(#arguments),*) -> _; 2] = [declared::#name, rust::#name];
            (stringify!(#name), both[0] as usize, both[1] as usize)
        }}
    });
    quote! {
        #[allow(dead_code)]
        mod absent { #(pub const #names: i128 = super::NOT_IN_FFI;)* }
        fn layouts() -> Vec<(&'static str, usize, usize)> { [#(#layouts),*].concat() }
        fn functions() -> Vec<(&'static str, usize, usize)> { vec![#(#signatures),*] }
        fn constants() -> Vec<(&'static str, i128, i128)> {
            use absent::*;
            { use rust::*; vec![#((stringify!(#names), c::#names as i128, #names as i128)),*] }
        }
    }
    .to_string()
}

fn layout(item: &syn::ItemStruct) -> impl quote::ToTokens {
    let name = &item.ident;
    let fields = item.fields.iter().filter_map(|field| field.ident.as_ref()).filter(|field| !crate::is_private(field));
    quote! { vec![
        (concat!("size of ", stringify!(#name)), size_of::<c::#name>(), size_of::<rust::#name>()),
        (concat!("alignment of ", stringify!(#name)), align_of::<c::#name>(), align_of::<rust::#name>()),
        #((stringify!(#name.#fields), offset_of!(c::#name, #fields), offset_of!(rust::#name, #fields))),*
    ] }
}

/// The critical section is the platform's, and the host has none.
fn is_platforms(function: &syn::Ident) -> bool {
    function.to_string().starts_with("ck_critical_")
}
