# The values that HTTP is made of. There is no client and no server, since there are no sockets.
require "./http/common"
require "./http/cookie"
require "./http/headers"
require "./http/params"
require "./http/status"
