// Searches between two pointers, as the C++ library does.
/*@ requires 0 <= count && \valid_read(begin + (0 .. count - 1));
    assigns \nothing;
    ensures \result == begin + count || *\result == wanted;
    ensures \forall integer k; 0 <= k < \result - begin ==> begin[k] != wanted; */
const int *find_value(const int *begin, int count, int wanted) {
  const int *end = begin + count, *it;
  /*@ loop invariant pilat: \base_addr(it) == \base_addr(begin);
      loop invariant pilat: *it == begin[it - begin];
      loop invariant pilat: begin <= it <= end;
      loop invariant pilat: \forall integer k; 0 <= k < it - begin ==> begin[k] != wanted;
      loop assigns pilat: it;
      loop variant pilat: end - it; */
  for (it = begin; it < end; ++it)
    if (*it == wanted)
      break;
  return it;
}
