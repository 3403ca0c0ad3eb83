require "./http/client"
require "./http/server"
require "./http/formdata"
require "./http/web_socket"
