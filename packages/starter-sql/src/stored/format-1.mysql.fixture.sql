-- Format 1 as it is on MySQL. Never edit it: it stands for the databases that users have.
create table vernal_format (name varchar(255) primary key, version integer not null) engine = InnoDB row_format = dynamic character set utf8mb4 collate utf8mb4_bin;
insert into vernal_format values ('vernal_schema_history', 1), ('vernal_job_lock', 1);

create table vernal_schema_history (version varchar(255) primary key, installed_rank integer not null, description text not null, script text not null, checksum text not null, installed_on text not null) engine = InnoDB row_format = dynamic character set utf8mb4 collate utf8mb4_bin;
insert into vernal_schema_history values ('1', 1, 'notes', 'V1__notes.sql', '4f593bf18eddc2ae8f7cb8630994ae268c9cfdc932ae0e3072900aaf782fc56a', '2026-12-20T04:30:00.000Z');

create table vernal_job_lock (name varchar(255) primary key, tick bigint not null, locked_until bigint not null, locked_by text not null) engine = InnoDB row_format = dynamic character set utf8mb4 collate utf8mb4_bin;
insert into vernal_job_lock values ('reports.send', 1700000000000, 1700000000250, 'replica-a:7');

create table note (word varchar(255) primary key);
