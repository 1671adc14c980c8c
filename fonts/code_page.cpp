#include "fonts/code_page.h"
