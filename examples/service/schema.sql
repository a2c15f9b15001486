-- Run sensitive-sql's encrypted.sql first.
create table users (
    id bigint generated always as identity primary key,
    plan text not null,
    email_enc encrypted not null,
    ssn_enc encrypted,
    dob_enc encrypted not null
);

create unique index users_email_enc on users (substr(email_enc, 1, 30));
