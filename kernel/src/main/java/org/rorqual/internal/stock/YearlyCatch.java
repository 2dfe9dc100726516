package org.rorqual.internal.stock;

/** The catches of one year, by sex where they are known so. */
public record YearlyCatch(int year, double females, double males, double unsexed) {}
