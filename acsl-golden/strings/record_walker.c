#include <stdint.h>
/*@ requires \valid_read(buffer + (0 .. size - 1)) && \valid(used) && \separated(used, buffer + (0 .. size - 1));
    assigns *used;
    ensures \result == 0 ==> 1 <= *used <= size; */
int read_record(const uint8_t *buffer, uint32_t size, uint32_t *used);

/*@ requires \valid_read(buffer + (0 .. size - 1));
    assigns \nothing;
    ensures \result <= size; */
uint32_t count_records(const uint8_t *buffer, uint32_t size) {
  uint32_t left = size, records = 0, used;
  /*@ loop invariant pilat: buffer == \at(buffer, LoopEntry) + (size - left);
      loop invariant pilat: left + records <= size;
      loop assigns pilat: buffer, left, records, used;
      loop variant pilat: left; */
  while (left > 0) {
    if (read_record(buffer, left, &used))
      break;
    buffer += used;
    left -= used;
    records++;
  }
  return records;
}
