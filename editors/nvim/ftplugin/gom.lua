require('tom.buffer').set_up()
