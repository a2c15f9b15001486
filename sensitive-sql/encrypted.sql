-- The PostgreSQL type `encrypted`, for a column of tokens. Run this file once, as a migration, in
-- a schema that is on your service's search path.

-- It takes only a token, with or without an index. One regular expression for the whole cell
-- would cost from 3 to 30 times as much.
create domain encrypted as text constraint bind_the_column_type_and_not_plaintext check (
    (value like 'enc1!_%' escape '!' or value like 'ix1!___________________________.enc1!_%' escape '!')
    and octet_length(value) >= 48
    and value collate "C" !~ '[^A-Za-z0-9_.-]'
);

-- Each token of a value is different, so comparing one gives a wrong answer and no error: `<>`
-- matches every row. These operators and functions take the place of those of `text`.
--
-- There are none for `varchar`, because PostgreSQL would then choose them for comparisons between
-- ordinary `varchar` columns.
do $$
declare
    refusal text := $body$
        begin
            raise exception 'an encrypted column cannot be compared or searched; compare substr(column, 1, 30) with the value''s index()'
                using errcode = 'feature_not_supported', hint = 'To compare the tokens themselves, cast the column to text.';
        end $body$;
    sides text[];
    symbol text;
    fold text;
begin
    foreach sides slice 1 in array '{{encrypted, encrypted}, {encrypted, text}, {text, encrypted}}'::text[] loop
        execute format('create function encrypted_cannot_be_compared(%s, %s) returns boolean language plpgsql stable parallel safe as %L',
            sides[1], sides[2], refusal);
        foreach symbol in array '{=, <>, <, <=, >, >=, ~~, !~~, ~~*, !~~*, ~, !~, ~*, !~*, ^@}'::text[] loop
            execute format('create operator %s (function = encrypted_cannot_be_compared, leftarg = %s, rightarg = %s)',
                symbol, sides[1], sides[2]);
        end loop;
    end loop;
    foreach fold in array '{lower, upper}'::text[] loop
        execute format('create function %s(encrypted) returns text language plpgsql stable parallel safe as %L', fold, refusal);
    end loop;
end $$;

-- Adds columns to a live table at once: call add_encrypted('users', 'email_enc', 'dob_enc').
--
-- `alter table ... add` copies the whole table, under a lock that stops reads, when the new
-- column's type has a constraint. No other transaction sees the type without it.
create procedure add_encrypted(live regclass, variadic columns text[])
language plpgsql set search_path from current as $$
declare
    added text;
    rule text;
begin
    select pg_get_constraintdef(oid) into strict rule from pg_constraint
        where contypid = 'encrypted'::regtype and conname = 'bind_the_column_type_and_not_plaintext';
    alter domain encrypted drop constraint bind_the_column_type_and_not_plaintext;
    foreach added in array columns loop
        execute format('alter table %s add %I encrypted', live, added);
    end loop;
    -- `not valid` skips only the rows that exist, which have all been checked.
    execute format('alter domain encrypted add constraint bind_the_column_type_and_not_plaintext %s not valid',
        replace(rule, ' NOT VALID', ''));
end $$;
