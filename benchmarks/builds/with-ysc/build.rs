fn main() {
    for pack in std::iter::once("json").chain(cfg!(feature = "tsql").then_some("tsql")) {
        let stem = format!("../../../ysc-languages/packs/{pack}/{pack}");
        ysc_build::Spec::new(format!("{stem}.yrd")).lexer(format!("{stem}.fsl")).build();
    }
}
