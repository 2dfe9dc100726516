package org.rorqual.internal.model.capability;

/**
 * A model whose objective jumps wherever a parameter passes an element of a series, so that each gap may have an optimum of its own.
 *
 * @param parameter its index
 * @param series the name of a trajectory
 */
public record Breaks(int parameter, String series) {}
