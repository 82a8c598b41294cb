/*@ requires hours >= 0 && 0 <= minutes < 60;
    assigns \nothing; */
void count_down(int hours, int minutes) {
  while (hours > 0 || minutes > 0) {
    if (minutes > 0) minutes--;
    else { hours--; minutes = 59; }
  }
}
