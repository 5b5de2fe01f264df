fn main() {
    let mut generator = lalrpop::Configuration::new();
    generator.set_out_dir(std::env::var("OUT_DIR").unwrap());
    generator.process_file("../../peers/grammars/json.lalrpop").unwrap();
}
