fn main() -> Result<(), Box<dyn std::error::Error>> {
    prost_build::Config::new()
        .message_attribute(".shop", "#[derive(sensitive_core::Serialize)]")
        .message_attribute(".shop", "#[derive(sensitive_core::Sensitive)] #[sensitive(debug)]")
        .field_attribute(".shop.Customer.email", "#[sensitive(email)]")
        .skip_debug([".shop"])
        .compile_fds(protox::compile(["shop.proto"], ["."])?)?;
    Ok(())
}
