set local client_min_messages = warning;

-- The table as it was before encryption. A token is text, so these columns need no change.
create table if not exists users (
    id bigint generated always as identity primary key,
    plan text not null,
    email text not null,
    ssn text not null
);

-- NULL in a row that has not been encrypted yet.
alter table users add column if not exists email_index text;
create index if not exists users_email_index on users (email_index);

-- How far an unfinished rewrite has come, for each key that one was started under.
create table if not exists rewrites (
    key_name text primary key,
    last_id bigint not null
);
