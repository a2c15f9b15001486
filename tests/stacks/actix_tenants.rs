//! A key scope in an actix-web middleware covers the extractors, the handler and the response.

use std::collections::HashMap;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::middleware::{Next, from_fn};
use actix_web::test::{
    TestRequest, call_and_read_body, call_and_read_body_json, call_service, init_service,
};
use actix_web::{App, Error, error, web};
use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize};

type Tenants = web::Data<HashMap<String, Keyring>>;

async fn tenant_keys(
    tenants: Tenants,
    request: ServiceRequest,
    next: Next<impl MessageBody>,
) -> Result<ServiceResponse<impl MessageBody>, Error> {
    // A real service takes the tenant from its authentication, and never from a bare header.
    let claimed = request.headers().get("tenant").and_then(|name| name.to_str().ok());
    let (tenant, keys) = claimed
        .and_then(|name| tenants.get_key_value(name))
        .ok_or_else(|| error::ErrorUnauthorized("unknown tenant"))?;
    keys.scope().bind(tenant).run(|| next.call(request)).await
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Voucher {
    #[encrypt(label = "voucher.cents")]
    cents: u32,
}

#[test]
fn a_voucher_opens_only_for_its_tenant() {
    actix_web::rt::System::new().block_on(async {
        let keys = ["a", "b"].map(|tenant| (tenant.to_owned(), Keyring::new(Key::generate())));
        let app = App::new()
            .app_data(Tenants::new(keys.into()))
            .wrap(from_fn(tenant_keys))
            .route("/", web::get().to(async || web::Json(Voucher { cents: 500 })))
            .route(
                "/",
                web::post().to(async |voucher: web::Json<Voucher>| voucher.cents.to_string()),
            );

        let app = init_service(app).await;
        let issue = TestRequest::get().insert_header(("tenant", "a")).to_request();
        let voucher: serde_json::Value = call_and_read_body_json(&app, issue).await;
        let redeem = |tenant| {
            TestRequest::post().insert_header(("tenant", tenant)).set_json(&voucher).to_request()
        };
        assert_eq!(call_and_read_body(&app, redeem("a")).await, "500");
        assert_eq!(call_service(&app, redeem("b")).await.status(), 400);
    });
}
