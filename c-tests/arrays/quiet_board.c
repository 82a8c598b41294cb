// Switches off every pin of every port of a board, one port at a time through a helper.
#define PORTS 4
#define PINS 8
struct pin { int level; };
struct port { struct pin pin[PINS]; };
struct board { struct port port[PORTS]; };

/*@ requires \valid(p);
    assigns p->pin[0 .. PINS - 1].level;
    ensures \forall integer k; 0 <= k < PINS ==> p->pin[k].level == 0; */
void quiet_port(struct port *p) {
  for (int n = 0; n < PINS; n++)
    p->pin[n].level = 0;
}

/*@ requires \valid(b);
    assigns b->port[0 .. PORTS - 1].pin[0 .. PINS - 1].level;
    ensures \forall integer j, k; 0 <= j < PORTS && 0 <= k < PINS ==> b->port[j].pin[k].level == 0; */
void quiet_board(struct board *b) {
  for (int m = 0; m < PORTS; m++)
    quiet_port(&b->port[m]);
}
