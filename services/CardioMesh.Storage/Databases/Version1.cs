using System.Data.Common;
using Dapper;

namespace CardioMesh.Storage.Databases;

/// <summary>The first stored format.</summary>
internal static class Version1
{
    public static Task ApplyAsync(Database database, DbConnection connection) =>
        connection.ExecuteAsync(Tables(database));

    private static string Tables(Database sql) =>
        $"""
        CREATE TABLE studies (
            name {sql.Text} PRIMARY KEY,
            request_id {sql.Text} NOT NULL,
            last_event BIGINT NOT NULL DEFAULT 0,
            body {sql.Bytes} NOT NULL);

        CREATE TABLE subjects (
            name {sql.Text} PRIMARY KEY,
            request_id {sql.Text} NOT NULL,
            study {sql.Text} NOT NULL,
            site {sql.Text} NOT NULL,
            last_batch BIGINT NOT NULL DEFAULT 0,
            last_open_batch BIGINT NOT NULL DEFAULT 0,
            gaps BIGINT NOT NULL DEFAULT 0,
            clock_jumps BIGINT NOT NULL DEFAULT 0,
            failures BIGINT NOT NULL DEFAULT 0,
            body {sql.Bytes} NOT NULL);
        CREATE INDEX subjects_overview
            ON subjects (study, site, last_open_batch, last_batch, gaps, clock_jumps, failures);

        CREATE TABLE erased_subjects (name {sql.Text} PRIMARY KEY);

        CREATE TABLE recordings (
            id {sql.GeneratedId},
            name {sql.Text} NOT NULL UNIQUE,
            subject {sql.Text} NOT NULL,
            request_id {sql.Text} NOT NULL,
            revision BIGINT NOT NULL DEFAULT 0,
            body {sql.Bytes} NOT NULL);

        CREATE TABLE batches (
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            sequence BIGINT NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, source, sequence));

        -- The body is a Batch. Outlines follow from the batches alone, so all of them can be dropped and built again.
        CREATE TABLE outlines (
            recording_id BIGINT NOT NULL REFERENCES recordings (id) ON DELETE CASCADE,
            source {sql.Text} NOT NULL,
            level INTEGER NOT NULL,
            first_sequence BIGINT NOT NULL,
            last_sequence BIGINT NOT NULL,
            start_time DOUBLE PRECISION NOT NULL,
            end_time DOUBLE PRECISION NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, source, level, first_sequence));

        CREATE TABLE live_progress (
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            step BIGINT NOT NULL,
            finished INTEGER NOT NULL,
            state {sql.Bytes} NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, source));

        -- A row stays once it is done, so that the same occasion cannot fall due twice.
        CREATE TABLE due_analyses (
            id {sql.GeneratedId},
            subject {sql.Text} NOT NULL,
            recording {sql.Text} NOT NULL,
            occasion {sql.Text} NOT NULL,
            traceparent {sql.Text},
            live INTEGER NOT NULL,
            firings BIGINT NOT NULL DEFAULT 1,
            faults BIGINT NOT NULL DEFAULT 0,
            not_before BIGINT NOT NULL DEFAULT 0,
            done INTEGER NOT NULL DEFAULT 0,
            body {sql.Bytes} NOT NULL,
            UNIQUE (recording, occasion));
        CREATE INDEX due_analyses_pending ON due_analyses (subject, id) WHERE done = 0;

        CREATE TABLE events (
            study {sql.Text} NOT NULL,
            position BIGINT NOT NULL,
            subject {sql.Text} NOT NULL,
            recording {sql.Text} NOT NULL,
            kind {sql.Text} NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (study, position));
        CREATE INDEX events_of_subject ON events (subject, position);
        CREATE INDEX events_of_recording ON events (recording, position);
        CREATE INDEX events_of_kind ON events (study, kind, position);

        CREATE TABLE models (
            name {sql.Text} PRIMARY KEY,
            request_id {sql.Text} NOT NULL,
            body {sql.Bytes} NOT NULL,
            file {sql.Bytes} NOT NULL);

        CREATE TABLE operations (
            name {sql.Text} PRIMARY KEY,
            creator {sql.Text} NOT NULL,
            done INTEGER NOT NULL DEFAULT 0,
            lease_until BIGINT NOT NULL DEFAULT 0,
            request {sql.Bytes} NOT NULL,
            body {sql.Bytes} NOT NULL);
        CREATE INDEX operations_pending ON operations (lease_until) WHERE done = 0;

        CREATE TABLE api_keys (
            name {sql.Text} PRIMARY KEY,
            secret_hash {sql.Bytes} NOT NULL,
            revoked INTEGER NOT NULL DEFAULT 0,
            body {sql.Bytes} NOT NULL);

        CREATE TABLE audit_entries (
            id {sql.GeneratedId},
            body {sql.Bytes} NOT NULL);
        """;
}
