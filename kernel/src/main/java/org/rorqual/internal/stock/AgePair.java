package org.rorqual.internal.stock;

/**
 * Animals whose age was read twice, with the same two results.
 *
 * @param table the name of the set of such readings
 */
public record AgePair(String table, int first, int second, double animals) {}
