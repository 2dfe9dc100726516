package org.rorqual.internal.table;

/** What was read from a table, with the account of how. */
public record Read<T>(T table, Account account) {}
