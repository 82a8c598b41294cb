/*@ requires hours >= 0 && 0 <= minutes < 60;
    assigns \nothing; */
void count_down(int hours, int minutes) {
  //@ ghost int k = hours; // pilat
  /*@ loop invariant pilat: 0 <= hours <= k;
      loop invariant pilat: 0 <= minutes <= 59;
      loop assigns pilat: hours, minutes;
      loop variant pilat: 60*hours + minutes; */
  while (hours > 0 || minutes > 0) {
    if (minutes > 0) minutes--;
    else { hours--; minutes = 59; }
  }
}
